import { sum } from '../../../graph/arrays.js';
import type { Meter } from '../../../graph/meter.js';
import type { Problem } from '../../../models/problem.js';
import { LaneMachine } from '../../loads/lane-machine.js';
import type { Lanes } from '../../loads/lanes.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { Conflict, Matroid } from './demands.js';
import { demandsFor } from './task-demands.js';

/** Some tasks of these jobs need `demand` units before their deadlines, where only `capacity` fit. */
export interface Shortage {
  readonly jobs: number[];
  readonly demand: number;
  readonly capacity: number;
}

export function shortageOf({ jobOf, size }: Problem, { demands, shortfall }: Conflict): Shortage {
  const demand = sum(demands.map((task) => size[task]));
  const jobs = [...new Set(demands.map((task) => jobOf[task]))].sort((a, b) => a - b);
  return { jobs, demand, capacity: demand - shortfall };
}

/** A shortage within one job or on one bottleneck. These are the easiest to read, and cheap at any size. */
export function findEvidentShortage(
  workspace: Workspace,
  matroid: Matroid,
  deadline: Float64Array,
  meter: Meter,
): Shortage | undefined {
  const { problem, loads } = workspace;
  const hurried = deadline.findIndex((time, job) => time - problem.release[job] < loads.standalone[job]);
  if (hurried < 0) return findOverloadedWindow(workspace, deadline);
  const { size, firstTask, release } = problem;
  const work = sum(size.subarray(firstTask[hurried], firstTask[hurried + 1]));
  const window = deadline[hurried] - release[hurried];
  // A job without work is late only if it is due before its release; the negative capacity says by how much.
  if (window <= 0) return { jobs: [hurried], demand: work, capacity: work > 0 ? 0 : window };
  const alone = deadline.map((time, job) => (job === hurried ? time : Infinity));
  return shortageOf(problem, matroid.intersect(demandsFor(workspace, alone), 1, meter).conflicts[0]);
}

function findOverloadedWindow({ problem, loads }: Workspace, deadline: Float64Array): Shortage | undefined {
  const { lanes } = loads;
  const { jobOf, arrival } = lanes;
  const due = arrival.map((time, entry) => deadline[jobOf[entry]] - problem.release[jobOf[entry]] + time);
  const machine = new LaneMachine(lanes);
  for (let lane = 0; lane < lanes.count; lane++) {
    const shortage = overloadedWindow(lanes, machine, lane, due);
    if (shortage) return shortage;
  }
  return undefined;
}

/** Where earliest deadline first is late in a lane, some window before that deadline is overloaded. `due` is by entry. */
export function overloadedWindow(
  lanes: Lanes,
  machine: LaneMachine,
  lane: number,
  due: Float64Array,
): Shortage | undefined {
  const { first, jobOf, arrival, load } = lanes;
  machine.run(lane, due);
  let missed = Infinity;
  for (let entry = first[lane]; entry < first[lane + 1]; entry++) {
    if (machine.finish[entry] > due[entry] * (1 + 1e-9)) missed = Math.min(missed, due[entry]);
  }
  const jobs: number[] = [];
  let demand = 0;
  for (let entry = first[lane + 1] - 1; missed < Infinity && entry >= first[lane]; entry--) {
    if (due[entry] > missed) continue;
    jobs.push(jobOf[entry]);
    demand += load[entry];
    const capacity = lanes.capacity[lane] * (missed - arrival[entry]);
    if (demand > capacity) return { jobs: jobs.sort((a, b) => a - b), demand, capacity };
  }
  return undefined;
}
