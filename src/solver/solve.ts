import type { LpReport, Stats } from '../instance/types.js';
import type { Problem } from '../models/problem.js';
import { findObstacles, type Obstacle } from './admission/obstacles.js';
import { UNMETERED } from './limits/budget.js';
import type { Matroid } from './paper/intersect/demands.js';
import type { Incumbent } from './search/incumbent.js';
import { BASELINES, smithOrder, type Baseline } from './priority/orders.js';
import { startRun, type Conditions, type Run } from './search/run.js';
import { withoutDeadlines } from './steps/carefree.js';
import { boundDeadlines } from './steps/choose-jobs.js';
import { findBottlenecks } from './steps/find-bottlenecks.js';
import { meetMostDeadlines } from './steps/meet-most.js';
import { BoundRaiser, raiseBoundWithDeadlines } from './steps/raise-bound.js';
import { chooseRoutes, refine } from './steps/refine.js';
import { OrderSteps } from './steps/search-orders.js';
import { isLpWorthTrying, requireLp, tryLp } from './steps/use-lp.js';
import type { Plan } from './workspace/workspace.js';

export interface Outcome {
  readonly incumbent: Incumbent;
  readonly lp?: LpReport;
  readonly obstacles: Obstacle[];
  readonly stoppedBy: Stats['stoppedBy'];
}

/** A generous guess at what one schedule takes to make, for planning the time. */
const PLANNING_MS_PER_TASK = 0.01;

/** Finds a schedule and a bound by the algorithm in the settings. */
export function solve(problem: Problem, conditions: Conditions): Outcome {
  const run = startRun(problem, conditions, true);
  const { algorithm } = run.settings;
  let lp: LpReport | undefined;
  if (algorithm === 'auto' || algorithm === 'priority') lp = search(run, algorithm === 'auto');
  else if (algorithm === 'lp-rounding') lp = roundLp(run);
  else followBaseline(run, algorithm);
  const { incumbent, workspace } = run;
  return {
    incumbent,
    lp,
    obstacles: findObstacles(workspace, incumbent.best?.plan as Plan),
    stoppedBy: whyStopped(run),
  };
}

/** Finds bounds alone. */
export function bound(problem: Problem, conditions: Conditions): Pick<Outcome, 'incumbent' | 'stoppedBy'> {
  const run = startRun(problem, conditions, false);
  findBottlenecks(run);
  const raiser = new BoundRaiser(run);
  raiser.quickly(0.5);
  boundDeadlines(run, 0.5);
  raiser.fully(run.workspace.matroid ? 0.5 : 1);
  tryLp(run, 2);
  return { incumbent: run.incumbent, stoppedBy: whyStopped(run) };
}

function search(run: Run, withLp: boolean): LpReport | undefined {
  const { workspace, budget } = run;
  const { deadline } = workspace.problem;
  if (!deadline) return polish(run, searchOrders(run), withLp);

  // First as if there were no deadlines, so that those with room to spare cost nothing.
  const { endsAt } = budget;
  const carefree = withoutDeadlines(run, deadline);
  const cheapest = (): Plan => carefree.incumbent.best?.plan as Plan;
  const isPunctual = (): boolean => workspace.score(cheapest().completion, deadline).missed === 0;
  const searches = searchOrders(carefree);
  const isPolished = isPunctual();
  const lp = isPolished ? polish(carefree, searches, withLp) : undefined;
  budget.endsAt = endsAt;
  if (isPunctual()) return lp;

  workspace.deadline = deadline;
  meetMostDeadlines(run, deadline, cheapest());
  searches.orders.planBaselines(0.3);
  searches.raiser.fully(0.2);
  raiseBoundWithDeadlines(run, 0.2);
  refine(run);
  return isPolished || !withLp || !isLpWorthTrying(run) ? lp : tryLp(run)?.report;
}

interface Searches {
  readonly orders: OrderSteps;
  readonly raiser: BoundRaiser;
}

/** The steps come in the order of what they gain for their time, and each may take a share of what is left. */
function searchOrders(run: Run): Searches {
  const { workspace, incumbent, budget, settings } = run;
  const planningMs = PLANNING_MS_PER_TASK * workspace.problem.taskCount;
  // When schedules are this dear, the order is settled first and only the best is run.
  const plansOnce = planningMs > settings.timeLimitMs / 8;
  const { endsAt } = budget;
  if (plansOnce) budget.endsAt -= Math.min(planningMs, budget.msLeft / 2);
  else incumbent.offerPlan(workspace.plan(smithOrder(workspace), UNMETERED), 'priority');

  findBottlenecks(run);
  const orders = new OrderSteps(run);
  const raiser = new BoundRaiser(run);
  raiser.quickly(0.1);
  orders.start(0.5);
  if (!plansOnce) orders.planBest(0.5);
  orders.descend(0.5);
  if (!plansOnce) orders.planBest(0.5);
  orders.anneal(0.4);
  if (plansOnce) {
    raiser.fully(1);
    budget.endsAt = endsAt;
    orders.planAtAnyCost();
  } else {
    orders.planBest(0.5);
    orders.planBaselines(0.3);
  }
  orders.closeGap(0.5);
  chooseRoutes(run, 0.6);
  return { orders, raiser };
}

function polish(run: Run, { orders, raiser }: Searches, withLp: boolean): LpReport | undefined {
  const { incumbent } = run;
  raiser.fully(0.5);
  refine(run);

  const lp = withLp && isLpWorthTrying(run) ? tryLp(run) : undefined;
  if (!lp) return undefined;
  incumbent.offerPlan(lp.plan, 'lp-rounding');
  if (incumbent.best?.maker === 'lp-rounding') {
    orders.consider(lp.plan.order);
    orders.descend(0.5);
    orders.planBest(0.5);
    refine(run);
  }
  return lp.report;
}

function roundLp(run: Run): LpReport {
  const matroid = run.workspace.matroid as Matroid;
  findBottlenecks(run);
  const { plan, report } = requireLp(run, matroid);
  run.incumbent.offerPlan(plan, 'lp-rounding');
  certify(run);
  return report;
}

function followBaseline(run: Run, baseline: Baseline): void {
  const { workspace, incumbent } = run;
  workspace.deadline = workspace.problem.deadline;
  findBottlenecks(run);
  incumbent.offerPlan(workspace.plan(BASELINES[baseline](workspace, UNMETERED), UNMETERED), baseline);
  if (!incumbent.meetsMost) boundDeadlines(run, 0.5);
  certify(run);
}

function certify(run: Run): void {
  const raiser = new BoundRaiser(run);
  raiser.quickly(1);
  raiser.fully(1);
}

function whyStopped({ budget, incumbent }: Run): Stats['stoppedBy'] {
  if (budget.wasCutShort) return 'timeLimit';
  return incumbent.isCloseEnough && !incumbent.isOptimal ? 'gap' : 'converged';
}
