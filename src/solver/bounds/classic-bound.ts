import { indices } from '../../graph/arrays.js';
import { sortedBy } from '../../graph/sorting.js';
import { LaneMachine } from '../loads/lane-machine.js';
import { exactly } from '../workspace/weights.js';
import type { Workspace } from '../workspace/workspace.js';

/**
 * The cut bound for one simple split: each job puts its whole weight on its longest lane. A lane that is
 * then one of the solved cases of scheduling theory is costed exactly, in whole numbers, so that an optimal
 * schedule for such an instance is proved optimal. Returns flow times that cost as much as the bound.
 */
export function classicFlows(workspace: Workspace): Float64Array {
  const { weight } = workspace.problem;
  const { lanes, standalone } = workspace.loads;
  const { first, jobOf, duration } = lanes;
  const home = new Int32Array(weight.length).fill(-1);
  jobOf.forEach((job, entry) => {
    if (weight[job] > 0 && (home[job] < 0 || duration[entry] > duration[home[job]])) home[job] = entry;
  });
  // Guests weigh nothing here, so they take no time.
  const machine = new LaneMachine({
    ...lanes,
    duration: duration.map((ticks, entry) => (home[jobOf[entry]] === entry ? ticks : 0)),
  });
  const flow = standalone.slice();
  const all = indices(jobOf.length);
  for (let lane = 0; lane < lanes.count; lane++) {
    const entries = all
      .subarray(first[lane], first[lane + 1])
      .filter((entry) => home[jobOf[entry]] === entry);
    if (entries.length < 2) continue;
    const flows = solveLane(workspace, machine, lane, entries);
    const gain = flows?.reduce(
      (all, time, i) => all + weight[jobOf[entries[i]]] * (time - flow[jobOf[entries[i]]]),
      0,
    );
    if (gain !== undefined && gain > 0) flows?.forEach((time, i) => (flow[jobOf[entries[i]]] = time));
  }
  return flow;
}

/** The entries' flow times in an optimal schedule of the lane alone, if it is a solved case. */
function solveLane(
  { problem, loads }: Workspace,
  machine: LaneMachine,
  lane: number,
  entries: Int32Array,
): Float64Array | undefined {
  const { jobOf, duration, arrival, serialTicks, capacity, isSimultaneous } = loads.lanes;
  const byEntry = (valueOf: (entry: number) => number): Float64Array => Float64Array.from(entries, valueOf);
  const weights = byEntry((entry) => problem.weight[jobOf[entry]]);
  const weighAlike = weights.every((weight) => weight === weights[0]);
  if (isSimultaneous[lane] && capacity[lane] === 1) {
    // Smith's rule.
    const ticks = byEntry((entry) => duration[entry]);
    return runInTurn(ticks, bySmithRatio(ticks, weights), 1);
  }
  if (isSimultaneous[lane] && weighAlike) {
    // Shortest first on identical machines, where preemption gains nothing (McNaughton).
    const ticks = byEntry((entry) => serialTicks[entry]);
    return runInTurn(ticks, sortedBy(ticks), capacity[lane]);
  }
  if (capacity[lane] > 1 || !weighAlike) return undefined;
  // Shortest remaining first (Schrage).
  machine.run(lane);
  return byEntry((entry) => machine.finish[entry] - arrival[entry]);
}

/** Quotients that round to the same number are compared exactly. */
function bySmithRatio(ticks: Float64Array, weights: Float64Array): Int32Array {
  const cross = (a: number, b: number): bigint => BigInt(ticks[a]) * exactly(weights[b]);
  const isSame = (a: number, b: number): boolean => ticks[a] === ticks[b] && weights[a] === weights[b];
  return indices(ticks.length).sort(
    (a, b) =>
      ticks[a] / weights[a] - ticks[b] / weights[b] || (isSame(a, b) ? 0 : Number(cross(a, b) - cross(b, a))),
  );
}

function runInTurn(ticks: Float64Array, order: Int32Array, machines: number): Float64Array {
  const finish = new Float64Array(ticks.length);
  order.forEach(
    (item, turn) => (finish[item] = ticks[item] + (turn < machines ? 0 : finish[order[turn - machines]])),
  );
  return finish;
}
