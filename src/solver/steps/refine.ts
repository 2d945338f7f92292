import { weightedSum } from '../../schedule/metrics.js';
import type { Budget } from '../budget.js';
import { IntersectionTooLarge, type Matroid } from '../deadlines/demands.js';
import { negotiateDeadlines } from '../deadlines/negotiation.js';
import { tightenDeadlines } from '../deadlines/tightening.js';
import { promisedFlow } from '../priority/targets.js';
import { searchTaskOrders } from '../priority/task-search.js';
import type { Run } from '../run.js';
import type { Plan } from '../workspace.js';

/** Up to this many tasks, searches that run the exact routines at every move can afford enough moves. */
const SMALL = 200;
const SMALL_SEARCH_WORK = 6e7;
/** On larger instances, negotiating pays only where the plan is this far above what the lanes promise. */
const WORTH_NEGOTIATING = 1.04;
const NEGOTIATION_WORK_PER_MS = 2e5;
/** Each further negotiation hopes for this share of the last flow times, and must gain to be followed by another. */
const HOPE = 0.95;
const WORTH_REPEATING = 0.995;

/** Improves the best plan with the exact routines, where they pay. */
export function refine(run: Run, share: number): void {
  const { workspace, incumbent, budget, settings } = run;
  const { matroid, problem } = workspace;
  const improve = (work: number, search: (best: Plan, budget: Budget) => Iterable<Plan>): void => {
    if (!incumbent.best || incumbent.isCloseEnough) return;
    const { plan } = incumbent.best;
    budget.attempt({ work, share }, (portion) => {
      for (const better of search(plan, portion)) {
        incumbent.offerPlan(better, 'priority');
        if (incumbent.isCloseEnough) return;
      }
    });
  };
  if (matroid)
    improve(NEGOTIATION_WORK_PER_MS * settings.timeLimitMs, (best, portion) =>
      negotiate(run, matroid, best, portion),
    );
  if (problem.taskCount > SMALL) return;
  if (matroid)
    improve(SMALL_SEARCH_WORK, (best, portion) => tightenDeadlines(workspace, matroid, best, portion));
  else improve(SMALL_SEARCH_WORK, (best, portion) => searchTaskOrders(workspace, best, portion));
}

function* negotiate({ workspace }: Run, matroid: Matroid, best: Plan, budget: Budget): Generator<Plan> {
  const { problem } = workspace;
  let hope = promisedFlow(workspace, best.order, 0.5, budget);
  const threshold = problem.taskCount > SMALL ? WORTH_NEGOTIATING : 1;
  if (best.cost <= threshold * weightedSum(problem, (job) => Math.ceil(hope[job]))) return;
  try {
    for (let cost = best.cost; ;) {
      const plan = negotiateDeadlines(workspace, matroid, hope, budget);
      yield plan;
      if (plan.cost > WORTH_REPEATING * cost) return;
      cost = plan.cost;
      hope = plan.completion.map((time, job) => HOPE * (time - problem.release[job]));
    }
  } catch (error) {
    if (!(error instanceof IntersectionTooLarge)) throw error;
  }
}
