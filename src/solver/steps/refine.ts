import { weightedSum } from '../../schedule/metrics.js';
import type { Budget } from '../budget.js';
import type { Matroid } from '../deadlines/demands.js';
import { TooLarge } from '../too-large.js';
import { negotiateDeadlines } from '../deadlines/negotiation.js';
import { tightenDeadlines } from '../deadlines/tightening.js';
import { WHOLE_TICKS } from '../dispatch/moments.js';
import { promisedFlow } from '../priority/targets.js';
import { searchTaskOrders } from '../priority/task-search.js';
import { searchRoutes } from '../routing/route-search.js';
import type { Run } from '../run.js';
import type { Plan } from '../workspace.js';

/** Up to this many tasks, a search can afford an intersection at every move. */
const SMALL = 200;
const TIGHTENING_WORK = 6e7;
const MOST_TASKS_TO_MOVE = 1000;
const MOVING_WORK_PER_TASK = 8e5;
const ROUTING_WORK_PER_MS = 2e5;
/** On larger instances, negotiating pays only where the plan is this far above what the lanes promise. */
const WORTH_NEGOTIATING = 1.04;
const NEGOTIATION_WORK_PER_MS = 2e5;
/** Each further negotiation hopes for this share of the last flow times, and must gain to be followed by another. */
const HOPE = 0.95;
const WORTH_REPEATING = 0.995;

/** Improves the best plan with the exact routines, where they pay. */
export function refine(run: Run): void {
  const { workspace, incumbent, budget, settings } = run;
  const { matroid, problem } = workspace;
  const improve = (work: number, search: (best: Plan, budget: Budget) => Iterable<Plan>): void => {
    if (!incumbent.best || incumbent.isCloseEnough) return;
    const { plan } = incumbent.best;
    budget.attempt({ work }, (portion) => {
      for (const better of search(plan, portion)) {
        incumbent.offerPlan(better, 'priority');
        if (incumbent.isCloseEnough) return;
      }
    });
  };
  if (matroid) {
    improve(NEGOTIATION_WORK_PER_MS * settings.timeLimitMs, (best, portion) =>
      negotiate(run, matroid, best, portion),
    );
  }
  const { taskCount } = problem;
  const { strands } = workspace;
  if (strands && workspace.route) {
    improve(ROUTING_WORK_PER_MS * settings.timeLimitMs, (best, portion) =>
      searchRoutes(workspace, strands, best, portion),
    );
  }
  if (strands && taskCount <= SMALL) {
    // Sharing out whole ticks packs short flows better, and here the answer is small either way.
    improve(Infinity, ({ order, policy }, portion) => [
      workspace.plan(order, portion, { ...policy, moments: WHOLE_TICKS }),
    ]);
  }
  if (matroid && taskCount <= SMALL) {
    improve(TIGHTENING_WORK, (best, portion) => tightenDeadlines(workspace, matroid, best, portion));
  } else if (!matroid && taskCount <= MOST_TASKS_TO_MOVE) {
    improve(MOVING_WORK_PER_TASK * taskCount, (best, portion) => searchTaskOrders(workspace, best, portion));
  }
}

function* negotiate({ workspace }: Run, matroid: Matroid, best: Plan, budget: Budget): Generator<Plan> {
  const { problem } = workspace;
  let hope = promisedFlow(workspace, best.order, 0.5, budget);
  const threshold = problem.taskCount > SMALL ? WORTH_NEGOTIATING : 1;
  if (best.cost <= threshold * weightedSum(problem, (job) => Math.ceil(hope[job]))) return;
  try {
    for (let cost = best.cost; ;) {
      const plan = negotiateDeadlines(workspace, matroid, hope, budget);
      if (!plan) return;
      yield plan;
      if (plan.cost > WORTH_REPEATING * cost) return;
      cost = plan.cost;
      hope = plan.completion.map((time, job) => HOPE * (time - problem.release[job]));
    }
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
  }
}
