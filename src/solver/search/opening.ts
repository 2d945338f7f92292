import { sortedBy } from '../../graph/sorting.js';
import { fitted, possibleAlone } from '../admission/admit.js';
import { discoverBottlenecks, type Jams } from '../bottlenecks/discover.js';
import { matroidJams } from '../bottlenecks/matroid-jams.js';
import { pathJams } from '../bottlenecks/path-jams.js';
import { CutBound } from '../bounds/cut-bound.js';
import { OrderSearch } from '../priority/order-search.js';
import { smithOrder, STARTS, warmOrder } from '../priority/orders.js';
import { primalDualOrder } from '../priority/primal-dual.js';
import { promisedFlow } from '../priority/targets.js';
import { findPaths } from '../routing/find-paths.js';
import type { Run } from './run.js';

/** For each of finding paths and finding bottlenecks. */
const SURVEY_WORK = 3e8;
/** From this many tasks a plan takes so long that the first one waits for the survey. */
const MANY_TASKS = 100_000;
const QUICK_PLAN_WORK = 2e6;

/** What every answer gets, however short its time limit: a plan, one that heeds the deadlines, and a bound. */
export function open(run: Run): void {
  const { workspace, incumbent, budget } = run;
  const { deadline, taskCount } = workspace.problem;
  if (taskCount >= MANY_TASKS || workspace.problem.bottlenecksAreComplete) survey(run);
  // About the work of the plan itself.
  const { order, isSettled } = descend(run, run.isSurveyed ? 1.5e6 + 400 * taskCount : 0);
  run.isConsidered = isSettled || taskCount >= MANY_TASKS;
  planTimed(run, order);
  if (deadline && incumbent.plan.missed > 0) {
    const possible = possibleAlone(workspace, deadline);
    const due = fitted(workspace, possible, possible, budget);
    incumbent.offerPlan(workspace.plan(sortedBy(due, incumbent.plan.order), budget));
  }
  offerFirstBound(run);
}

/** What all methods start from: a survey, an order that no single move improves, and the order of an earlier answer. */
export function consider(run: Run): void {
  const { workspace, incumbent, budget } = run;
  if (incumbent.isOptimal) return;
  if (!run.isSurveyed) survey(run);
  if (!run.isConsidered) planTimed(run, descend(run, 3e7 + 400 * workspace.problem.taskCount).order);
  // The lanes cannot tell close orders apart, and a short limit has room for one more quick plan.
  if (run.planWork < QUICK_PLAN_WORK) {
    incumbent.offerPlan(workspace.plan(primalDualOrder(workspace, budget), budget));
  }
  if (workspace.problem.priority) incumbent.offerTie(workspace.plan(warmOrder(workspace), budget));
}

/** The best of the known orders, improved by single moves for at most this much work. */
function descend({ workspace, budget }: Run, work: number): { order: Int32Array; isSettled: boolean } {
  const search = new OrderSearch(workspace, 1, warmOrder(workspace));
  const isSettled = budget.attempt(work, () => {
    for (const rule of STARTS) search.consider(rule(workspace, budget), budget);
    search.descend(budget);
    return true;
  });
  return { order: search.best, isSettled: isSettled ?? false };
}

function planTimed(run: Run, order: Int32Array): void {
  const { spent } = run.budget;
  run.incumbent.offerPlan(run.workspace.plan(order, run.budget));
  run.planWork = run.budget.spent - spent;
}

/** The first step of the cut bound gives most of it, for less than a plan costs. */
export function offerFirstBound({ workspace, incumbent, budget }: Run): void {
  if (incumbent.isOptimal) return;
  const bound = new CutBound(workspace);
  bound.step(1, budget);
  incumbent.offerBound('cuts', workspace.boundOnCost(bound.value));
}

/** Adds the paths and the bottlenecks that the model's structure hides, on which the orders and the bounds depend. */
export function survey(run: Run): void {
  const { workspace, incumbent, budget } = run;
  run.isSurveyed = true;
  if (workspace.problem.bottlenecksAreComplete) return;
  findPaths(workspace, SURVEY_WORK, budget);
  const jams = jamsOf(run);
  if (!jams) return;
  budget.attempt(SURVEY_WORK, () => {
    const completion = workspace.endsOf(promisedFlow(workspace, smithOrder(workspace), 1, budget));
    workspace.useBottlenecks(discoverBottlenecks(workspace, jams, completion, budget));
  });
  incumbent.offerFloor('standalone', workspace.endsOf(workspace.loads.standalone));
}

function jamsOf({ workspace: { problem, strands }, matroid }: Run): Jams | undefined {
  if (matroid) return matroidJams(matroid);
  const routing = strands?.book.structure.routing;
  return routing && pathJams(problem, routing, strands.book.paths);
}
