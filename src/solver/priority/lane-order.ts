import { floats, invert, sum } from '../../graph/arrays.js';
import type { Meter } from '../../graph/meter.js';
import { sortedBy } from '../../graph/sorting.js';
import { LaneMachine } from '../loads/lane-machine.js';
import type { Lanes } from '../loads/lanes.js';
import type { LoadedProblem } from '../loads/loads.js';

export type Direction = 1 | -1;

/** A tick of lateness costs as much as delaying all jobs by this many. */
const LATENESS = 1e4;
const ROUNDING = 1e-12;

/**
 * An order of the jobs, costed on the lanes alone: each serves its jobs by that order, and a job ends with
 * its last lane. This is exact for unit machines and an estimate elsewhere.
 *
 * On a preemptive machine a job's finish depends only on the set of jobs ahead of it. So when a job passes
 * a neighbour only those two change, and one sweep prices every position that the job could take.
 */
export class LaneOrder {
  order: Int32Array = new Int32Array();
  rank: Int32Array = new Int32Array();
  /** By job, its flow time; and their weighted sum, once there is an order. */
  readonly flow: Float64Array;
  cost = Infinity;
  /** After `sweep`: by number of jobs passed, the change in cost. */
  readonly changes: Float64Array;

  private readonly lanes: Lanes;
  private readonly machine: LaneMachine;
  private readonly finish: Float64Array;
  /** By entry: its finish, less this, is its job's flow time as far as the lane can tell. */
  private readonly zero: Float64Array;
  /** By lane, during a sweep: the moving job's entry or −1, and its finish at the position reached. */
  private readonly movingEntry: Int32Array;
  private readonly movingFinish: Float64Array;
  private readonly pull: Float64Array;
  private readonly allowed?: Float64Array;
  /** For each tick past `allowed`. */
  private readonly penalty: number;
  private work = 0;

  /** `caution`, from 0 to 1, is how much of a slow task's overhang is expected to follow its turn in a lane. */
  constructor(
    private readonly workspace: LoadedProblem,
    caution: number,
  ) {
    const { jobCount } = workspace.problem;
    ({ lanes: this.lanes, pull: this.pull, allowed: this.allowed } = workspace.loads);
    this.penalty = LATENESS * (sum(this.pull) || 1);
    this.zero = this.lanes.arrival.map((time, entry) => time - caution * this.lanes.overhang[entry]);
    this.machine = new LaneMachine(this.lanes);
    this.finish = this.machine.finish;
    this.flow = new Float64Array(jobCount);
    this.changes = new Float64Array(jobCount + 1);
    this.movingEntry = new Int32Array(this.lanes.count).fill(-1);
    this.movingFinish = new Float64Array(this.lanes.count);
  }

  /** Takes an order and costs it afresh. */
  reset(order: Int32Array, meter: Meter): void {
    const { lanes, flow, finish } = this;
    meter.spend(80 * finish.length + 20 * order.length);
    this.order = order.slice();
    const rank = (this.rank = invert(order));
    const key = floats(finish.length, (entry) => rank[lanes.jobOf[entry]]);
    for (let lane = 0; lane < lanes.count; lane++) this.machine.run(lane, key);
    flow.set(this.workspace.loads.standalone);
    for (let entry = 0; entry < finish.length; entry++) {
      flow[lanes.jobOf[entry]] = Math.max(flow[lanes.jobOf[entry]], finish[entry] - this.zero[entry]);
    }
    this.cost = flow.reduce((all, ticks, job) => all + this.changeOf(job, 0, ticks), 0);
  }

  completions(): Float64Array {
    return this.workspace.problem.release.map((time, job) => time + this.flow[job]);
  }

  /** The jobs as they finish. Serving them so makes none later, since earliest deadline first is optimal. */
  byCompletion(): Int32Array {
    return sortedBy(this.completions(), this.order);
  }

  /**
   * Prices the job's positions in one direction, up to `most` steps or until the cost has risen by `giveUp`.
   * Returns the number of steps. With `commit`, the job stays at the last.
   */
  sweep(
    job: number,
    direction: Direction,
    most: number,
    giveUp: number,
    commit: boolean,
    meter: Meter,
  ): number {
    const { order, rank, flow, finish, zero, movingEntry, movingFinish, changes } = this;
    const { laneOf, arrival, duration, isSimultaneous } = this.lanes;
    const { first, items } = this.lanes.entriesOfJob;
    const { release } = this.workspace.problem;
    const { standalone } = this.workspace.loads;
    for (let at = first[job]; at < first[job + 1]; at++) {
      movingEntry[laneOf[items[at]]] = items[at];
      movingFinish[laneOf[items[at]]] = finish[items[at]];
    }
    const origin = rank[job];
    const room = direction > 0 ? order.length - 1 - origin : origin;
    let ownFlow = flow[job];
    let othersChange = 0;
    let steps = 0;
    while (steps < most && steps < room && changes[steps] <= giveUp) {
      const position = origin + direction * ++steps;
      const other = order[position];
      const lead = release[other] - release[job];
      if (lead < ownFlow && -lead < flow[other]) {
        let otherFlow = standalone[other];
        let mayShrink = false;
        for (let at = first[other]; at < first[other + 1]; at++) {
          const entry = items[at];
          const lane = laneOf[entry];
          const own = movingEntry[lane];
          let time = finish[entry];
          if (own >= 0 && arrival[entry] < movingFinish[lane] && arrival[own] < time) {
            // Whichever falls behind now ends the busy period that the two share.
            const shared = direction > 0 ? time : movingFinish[lane];
            const ahead = direction > 0 ? entry : own;
            const earlier = isSimultaneous[lane]
              ? shared - duration[direction > 0 ? own : entry]
              : this.finishBehind(ahead, position, job);
            mayShrink ||= movingFinish[lane] - zero[own] >= ownFlow;
            time = direction > 0 ? earlier : shared;
            movingFinish[lane] = direction > 0 ? shared : earlier;
            ownFlow = Math.max(ownFlow, movingFinish[lane] - zero[own]);
            if (commit) finish[entry] = time;
          }
          otherFlow = Math.max(otherFlow, time - zero[entry]);
        }
        if (direction < 0 && mayShrink) ownFlow = this.movingFlow(job);
        othersChange += this.changeOf(other, flow[other], otherFlow);
        if (commit) flow[other] = otherFlow;
        this.work += 10 + 5 * (first[other + 1] - first[other]);
      }
      changes[steps] = othersChange + this.changeOf(job, flow[job], ownFlow);
    }
    for (let at = first[job]; at < first[job + 1]; at++) {
      movingEntry[laneOf[items[at]]] = -1;
      if (commit) finish[items[at]] = movingFinish[laneOf[items[at]]];
    }
    if (commit) this.relocate(job, direction, steps, ownFlow);
    const work = this.work + 50 + 4 * steps + 4 * (first[job + 1] - first[job]);
    this.work = 0;
    meter.spend(work);
    return steps;
  }

  private changeOf(job: number, from: number, to: number): number {
    const { pull, allowed } = this;
    const change = pull[job] * (to - from);
    if (!allowed) return change;
    const limit = allowed[job] * (1 + ROUNDING);
    return change + this.penalty * (Math.max(0, to - limit) - Math.max(0, from - limit));
  }

  private relocate(job: number, direction: Direction, steps: number, ownFlow: number): void {
    const { order, rank } = this;
    let position = rank[job];
    for (let step = 0; step < steps; step++, position += direction) {
      rank[(order[position] = order[position + direction])] = position;
    }
    rank[(order[position] = job)] = position;
    this.flow[job] = ownFlow;
    this.cost += this.changes[steps];
  }

  private movingFlow(job: number): number {
    const { laneOf, entriesOfJob } = this.lanes;
    const { first, items } = entriesOfJob;
    let flow = this.workspace.loads.standalone[job];
    for (let at = first[job]; at < first[job + 1]; at++) {
      flow = Math.max(flow, this.movingFinish[laneOf[items[at]]] - this.zero[items[at]]);
    }
    this.work += 2 * (first[job + 1] - first[job]);
    return flow;
  }

  /** When the entry finishes behind the jobs at positions below `position`, leaving out `absent`. */
  private finishBehind(entry: number, position: number, absent: number): number {
    const { rank } = this;
    const { first, laneOf, jobOf, arrival, duration } = this.lanes;
    const start = first[laneOf[entry]];
    const end = first[laneOf[entry] + 1];
    let time = 0;
    let other = start;
    for (; other < end && (other <= entry || arrival[other] < time); other++) {
      if (other === entry || (rank[jobOf[other]] < position && jobOf[other] !== absent)) {
        time = Math.max(time, arrival[other]) + duration[other];
      }
    }
    this.work += 10 + 3 * (other - start);
    return time;
  }
}
