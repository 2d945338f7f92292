import type { Allowance, Budget } from '../limits/budget.js';
import type { Matroid } from '../paper/intersect/demands.js';
import { negotiateDeadlines } from '../deadlines/negotiation.js';
import { tightenDeadlines } from '../deadlines/tightening.js';
import { WHOLE_TICKS } from '../dispatch/moments.js';
import { pace } from '../pacing/pace.js';
import { searchDues } from '../priority/due-search.js';
import { promisedFlow } from '../priority/targets.js';
import { searchTaskOrders } from '../priority/task-search.js';
import { searchRoutes } from '../routing/route-search.js';
import type { Run } from '../search/run.js';
import { isBetter } from '../workspace/score.js';
import { TooLarge } from '../limits/too-large.js';
import type { Plan, Workspace } from '../workspace/workspace.js';

/** Up to this many tasks, a search can afford an intersection at every move. */
const SMALL = 200;
const TIGHTENING_WORK = 6e7;
const MOST_TASKS_TO_MOVE = 1000;
const MOVING_WORK_PER_TASK = 1.7e6;
const TINY = 16;
const RESTARTS = 12;
/** For each of the searches that run a plan at every move, and for pacing. */
const RUNNING_WORK_PER_MS = 7e4;
/** On larger instances, negotiating and running pay only where the plan is this far above what the lanes promise. */
const WORTH_CLOSING = 1.04;
const NEGOTIATION_WORK_PER_MS = 2e5;
/** Each further negotiation hopes for this share of the last flow times, and must gain to be followed by another. */
const HOPE = 0.95;
const WORTH_REPEATING = 0.995;

type Search = (best: Plan, budget: Budget) => Iterable<Plan>;

function improveBest({ incumbent, budget }: Run, allowance: Allowance, search: Search): void {
  if (!incumbent.best || incumbent.isCloseEnough) return;
  const { plan } = incumbent.best;
  budget.attempt(allowance, (portion) => {
    for (const better of search(plan, portion)) {
      incumbent.offerPlan(better, 'priority');
      if (incumbent.isCloseEnough) return;
    }
  });
}

/** Where tasks have a choice of paths that matters, chooses them together with the order. */
export function chooseRoutes(run: Run, share: number): void {
  const { workspace, settings } = run;
  const { strands, route } = workspace;
  if (!strands || !route) return;
  const work = RUNNING_WORK_PER_MS * settings.timeLimitMs;
  improveBest(run, { work, share }, (best, portion) => searchRoutes(workspace, strands, best, portion));
}

/** Improves the best plan with the dearer routines, where they pay. */
export function refine(run: Run): void {
  const { workspace, incumbent, settings } = run;
  const { matroid, problem, strands, given } = workspace;
  const improve = (work: number, search: Search): void => improveBest(run, { work }, search);
  const size = Math.max(problem.taskCount, given.stages ? given.jobCount : 0);
  const running = RUNNING_WORK_PER_MS * settings.timeLimitMs;

  if (matroid && workspace.isExact) {
    improve(NEGOTIATION_WORK_PER_MS * settings.timeLimitMs, (best, portion) =>
      negotiate(run, matroid, best, portion),
    );
  }
  if (!workspace.isExact) {
    improve(running, (best, portion) =>
      workspace.deadline || hasGap(workspace, best, portion) ? searchDues(workspace, best, portion) : [],
    );
  }
  if (strands && size <= SMALL) {
    // Sharing out whole ticks packs short flows better, and here the answer is small either way.
    improve(Infinity, ({ order, policy }, portion) => [
      workspace.plan(order, portion, { ...policy, moments: WHOLE_TICKS }),
    ]);
  }
  if (!workspace.isExact && size <= MOST_TASKS_TO_MOVE) {
    improve(MOVING_WORK_PER_TASK * Math.max(SMALL / 4, size), (best, portion) =>
      searchTaskOrders(workspace, best, portion),
    );
  }
  // One more job on time can lie behind many dearer lists, so a tiny instance starts afresh a few times.
  for (let seed = 1; seed <= RESTARTS && workspace.deadline && size <= TINY && !incumbent.meetsMost; seed++) {
    improve(MOVING_WORK_PER_TASK * TINY, (best, portion) => searchTaskOrders(workspace, best, portion, seed));
  }
  if (matroid && size <= SMALL) {
    improve(TIGHTENING_WORK, (best, portion) => tightenDeadlines(workspace, matroid, best, portion));
  }
  if (strands && size <= MOST_TASKS_TO_MOVE) {
    improve(running, (best, portion) => paceRepeatedly(run, best, portion));
  }
}

function hasGap(
  workspace: Workspace,
  best: Plan,
  budget: Budget,
  hope = promisedFlow(workspace, best.order, 0.5, budget),
): boolean {
  const threshold = workspace.problem.taskCount > SMALL ? WORTH_CLOSING : 1;
  return best.cost > threshold * workspace.costOf((job) => Math.ceil(hope[job]));
}

/** By job: its deadline if the plan meets it, and the search is to keep it so. */
function keptDeadlines({ deadline }: Workspace, { completion }: Plan): Float64Array {
  return completion.map((time, job) => (deadline && time <= deadline[job] ? deadline[job] : Infinity));
}

function* negotiate({ workspace }: Run, matroid: Matroid, best: Plan, budget: Budget): Generator<Plan> {
  const { problem } = workspace;
  let hope = promisedFlow(workspace, best.order, 0.5, budget);
  if (!hasGap(workspace, best, budget, hope)) return;
  const hopeAfter = ({ completion }: Plan): Float64Array =>
    completion.map((time, job) => HOPE * (time - problem.release[job]));
  // The lanes' promise takes no account of the deadlines, and is too far off to start from.
  if (workspace.deadline) hope = hopeAfter(best);
  try {
    for (let cost = best.cost; ;) {
      const plan = negotiateDeadlines(workspace, matroid, hope, keptDeadlines(workspace, best), budget);
      if (!plan) return;
      yield plan;
      if (plan.cost > WORTH_REPEATING * cost) return;
      cost = plan.cost;
      hope = hopeAfter(plan);
    }
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
  }
}

function* paceRepeatedly({ workspace, lpSolvers }: Run, start: Plan, budget: Budget): Generator<Plan> {
  for (let best = start; ;) {
    const due = workspace.staging.dueOfStages(keptDeadlines(workspace, best));
    const plan = pace(workspace, best, best.stageCompletion, due, lpSolvers.program, budget);
    if (!plan || !isBetter(plan, best)) return;
    yield (best = plan);
  }
}
