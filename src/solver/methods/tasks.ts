import { floats, indices, invert } from '../../graph/arrays.js';
import { ownersOf } from '../../graph/groups.js';
import { seededRandom } from '../../graph/random.js';
import { sortedBy } from '../../graph/sorting.js';
import type { Policy } from '../dispatch/dispatcher.js';
import { WHOLE_TICKS } from '../dispatch/moments.js';
import type { Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import { isBetter } from '../workspace/score.js';
import type { Plan, Workspace } from '../workspace/workspace.js';

/** A list is given up after this many moves without a gain, for each item. */
const PATIENCE = 15;
/** This share of single moves goes either way. */
const BLIND_MOVES = 0.2;

/** What the list holds: the tasks, or on paths their strands. */
interface Items {
  readonly taskOf: Int32Array;
  /** Where each stands in the first plan. */
  readonly place: Float64Array;
  readonly policyFor: (list: number[]) => Partial<Policy>;
}

/**
 * Moves a task, a stage or a job in one list of all tasks, and costs each list by running it. The list starts as the
 * best plan has it. One more job on time can lie behind many dearer lists, so every other start is shuffled.
 */
export function* tasks(run: Run): Steps {
  const { workspace, incumbent, budget, planWork } = run;
  if (workspace.isExact) return;
  const random = seededRandom(2);
  // It takes a move for each task to get anywhere.
  yield planWork * workspace.problem.taskCount;
  for (let starts = 0, last: Plan | undefined; ; starts++) {
    const { order, policy } = incumbent.plan;
    // Sharing out whole ticks packs short flows better.
    if (policy.moments !== WHOLE_TICKS && workspace.problem.taskCount <= 200) {
      incumbent.offerPlan(workspace.plan(order, budget, { ...policy, moments: WHOLE_TICKS }));
    }
    const isStuck = last === incumbent.plan;
    yield* search(run, (last = incumbent.plan), random, isStuck && starts % 2 === 1);
  }
}

function* search(
  { workspace, incumbent, budget, planWork }: Run,
  start: Plan,
  random: () => number,
  shuffles: boolean,
): Steps {
  // The first plan knows no detours, and a paced one has strands of its own.
  const isOnAllPaths = start.policy.strands?.path === workspace.strands?.path;
  const { taskOf, place, policyFor } = itemsOf(isOnAllPaths ? start : workspace.plan(start.order, budget));
  const count = taskOf.length;
  const scopes = [workspace.problem.jobOf, workspace.staging.stages.problem.jobOf];
  const hasDetours = count > workspace.problem.taskCount;
  const planOf = (list: number[]): Plan =>
    workspace.plan(start.order, budget, { moments: start.policy.moments, ...policyFor(list) });

  let list = Array.from(sortedBy(shuffles ? place.map(random) : place));
  let best: Plan | undefined;
  let known = start;
  let isLast: Uint8Array = new Uint8Array();
  for (let idle = 0, tried = list; idle < PATIENCE * (count + PATIENCE); idle++) {
    yield planWork;
    if (incumbent.best !== known) return;
    const plan = planOf(tried);
    if (!best || isBetter(plan, best)) {
      idle = 0;
      incumbent.offerPlan({ ...plan, order: sortedBy(plan.completion, start.order) });
      known = incumbent.plan;
    }
    if (!best || !isBetter(best, plan)) [list, best] = [tried, plan];
    if (best === plan) isLast = lastTasks(workspace, plan);

    const from = Math.floor(random() * count);
    const ownerOf = scopes.at(Math.floor(4 * random()));
    // A job's strands behind this one are likely to be dearer, so they often stay.
    const last = hasDetours && random() < 0.5 ? from : count;
    const moves = (item: number, at: number): boolean =>
      at === from ||
      (at <= last && ownerOf !== undefined && ownerOf[taskOf[item]] === ownerOf[taskOf[list[from]]]);
    // Short moves are the likely gains, but any position can come up. A task that ends its job moves up, and others give way.
    const reach = Math.ceil(random() * count ** random());
    const goesUp = ownerOf || random() < BLIND_MOVES ? random() < 0.5 : isLast[taskOf[list[from]]];
    const to = Math.max(0, from + (goesUp ? -reach : reach));
    tried = list.filter((item, at) => !moves(item, at));
    tried.splice(to, 0, ...list.filter(moves));
  }
}

/** By task: 1 if its stage completes with it. */
function lastTasks({ staging }: Workspace, { timetable, stageCompletion }: Plan): Uint8Array {
  const { jobOf } = staging.stages.problem;
  return Uint8Array.from(timetable.lastEnds(jobOf.length), (end, task) =>
    Number(end === stageCompletion[jobOf[task]]),
  );
}

function itemsOf({ policy: { key, strands }, carried }: Plan): Items {
  const placesIn = (list: number[]): Float64Array => Float64Array.from(invert(Int32Array.from(list)));
  if (!strands) {
    return { taskOf: indices(key.length), place: key, policyFor: (list) => ({ key: placesIn(list) }) };
  }
  const taskOf = ownersOf(strands.first);
  const isSingle = strands.book.structure.routing?.allowsSplitting === false;
  const noKey = new Float64Array(key.length);
  return {
    taskOf,
    place: floats(taskOf.length, (strand) =>
      isSingle && carried?.[strand] === 0 ? Infinity : key[taskOf[strand]] + strands.setback[strand],
    ),
    policyFor(list) {
      const setback = placesIn(list);
      // Where a task may take one path only, that is the path of its first strand.
      const hasPath = new Uint8Array(key.length);
      for (const strand of isSingle ? list : []) {
        if (hasPath[taskOf[strand]]) setback[strand] = Infinity;
        hasPath[taskOf[strand]] = 1;
      }
      return { key: noKey, strands: { ...strands, setback } };
    },
  };
}
