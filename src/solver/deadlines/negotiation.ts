import { firstAtLeast } from '../../graph/arrays.js';
import type { Meter } from '../../graph/meter.js';
import type { Plan, Workspace } from '../workspace/workspace.js';
import type { Conflict, Matroid } from '../paper/intersect/demands.js';
import { planIntersection } from '../paper/intersect/meet-deadlines.js';
import { demandsFor } from '../paper/intersect/task-demands.js';

/** As shares of a job's flow time: the bounds on a conflict's mean push. */
const LEAST_PUSH = 0.01;
const MOST_PUSH = 0.06;
/** Pushing a job often uncovers the next conflict, so it pays to overshoot. */
const OVERSHOOT = 1.5;
const MOST_PREFERENCE = 3;

/**
 * Finds cheap deadlines that can be met, starting from hopeful flow times. Each step runs the intersection,
 * whose minimum cut tells how much more work would fit if a job had one more tick. The jobs with the most
 * such relief for their weight are pushed back, but none past its `latest`. It pauses after each step, and
 * returns nothing if no job can give way. `haste` scales the pushes.
 */
export function* negotiateDeadlines(
  workspace: Workspace,
  matroid: Matroid,
  hopedFlow: Float64Array,
  latest: Float64Array,
  haste: number,
  meter: Meter,
): Generator<void, Plan | undefined> {
  const { release } = workspace.problem;
  const flow = hopedFlow.map((ticks, job) => Math.max(ticks, workspace.loads.standalone[job]));
  for (; ; yield) {
    const deadline = flow.map((ticks, job) => Math.min(latest[job], release[job] + Math.ceil(ticks - 1e-9)));
    const intersection = matroid.intersect(demandsFor(workspace, deadline), 2, meter);
    if (intersection.conflicts.length === 0) {
      return planIntersection(workspace, deadline, intersection, meter);
    }
    const push = new Map<number, number>();
    for (const conflict of intersection.conflicts) {
      const relief = reliefByJob(workspace, matroid, conflict, deadline, meter);
      for (const job of relief.keys()) if (deadline[job] >= latest[job]) relief.delete(job);
      for (const [job, share] of pushesFor(workspace, relief, flow, conflict.shortfall, haste)) {
        push.set(job, Math.max(push.get(job) ?? 0, share));
      }
    }
    if (push.size === 0) return undefined;
    // The half tick keeps short jobs moving, whose share would take many steps to reach a whole one.
    for (const [job, share] of push) flow[job] += share * flow[job] + 0.5;
  }
}

/** For each job in the conflict that has any: the rate at which a later deadline would ease it. */
function reliefByJob(
  { problem, loads }: Workspace,
  matroid: Matroid,
  { demands, jams }: Conflict,
  deadline: Float64Array,
  meter: Meter,
): Map<number, number> {
  const { jobOf, siteOf, release } = problem;
  const tasksOfJob = new Map<number, number[]>();
  for (const task of demands) {
    if (!tasksOfJob.get(jobOf[task])?.push(task)) tasksOfJob.set(jobOf[task], [task]);
  }
  const rankOf = (sites: number[]): number => matroid.rank([...new Set(sites)], meter);
  const jamEnds = jams.map(({ end }) => end);
  const relief = new Map<number, number>();
  for (const [job, tasks] of tasksOfJob) {
    // Looking a little ahead sees past a jam that ends just after the deadline.
    const probe = deadline[job] + Math.ceil(LEAST_PUSH * (deadline[job] - release[job]));
    const jam = jams.at(firstAtLeast(jamEnds, probe));
    const jammed = jam && jam.start < probe ? jam.sites : [];
    const room = rankOf([...jammed, ...tasks.map((task) => siteOf[task])]) - rankOf(jammed);
    if (room > 0) {
      relief.set(
        job,
        Math.min(
          room,
          tasks.reduce((all, task) => all + loads.topRate[task], 0),
        ),
      );
    }
  }
  return relief;
}

/** By job, the share of its flow time to add, so that together they make up for the shortfall. */
function pushesFor(
  { problem }: Workspace,
  relief: Map<number, number>,
  flow: Float64Array,
  shortfall: number,
  haste: number,
): [number, number][] {
  const total = (valueOf: (job: number, rate: number) => number): number =>
    [...relief].reduce((all, [job, rate]) => all + valueOf(job, rate) * flow[job], 0);
  const meanPrice = total((job) => problem.weight[job]) / total((_, rate) => rate);
  const preference = (job: number, rate: number): number =>
    problem.weight[job] > 0
      ? Math.min(MOST_PREFERENCE, (rate * meanPrice) / problem.weight[job])
      : MOST_PREFERENCE;
  const needed = (OVERSHOOT * shortfall) / total((job, rate) => rate * preference(job, rate));
  const mean = haste * Math.min(MOST_PUSH, Math.max(LEAST_PUSH, needed));
  return Array.from(relief, ([job, rate]) => [job, mean * preference(job, rate)]);
}
