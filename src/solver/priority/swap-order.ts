import { lookUp, pick } from '../../graph/arrays.js';
import type { LoadedProblem } from '../loads/loads.js';

/** The first of two jobs goes to just behind the second, the second to just before the first, or they swap. */
export enum Move {
  Later = 1,
  Sooner = 2,
  Swap = 3,
}

/**
 * An order of jobs that are released together, costed on the lanes. A move shifts all jobs in between by the same time
 * on each lane, so each one's last lane gives a quick lower bound on the change, which settles most moves.
 */
export class SwapOrder {
  readonly order: Int32Array;
  cost = 0;
  /** Steps taken so far, for a Meter. */
  work = 0;
  /** The entries, by job. An entry's flow time is its lane's busy time plus `extra`. */
  private readonly first: Int32Array;
  private readonly lane: Int32Array;
  private readonly duration: Float64Array;
  private readonly extra: Float64Array;
  private readonly standalone: Float64Array;
  private readonly pull: Float64Array;
  /** Row p + 1 has each lane's busy time up to position p. The last lane of a row stands for none. */
  private readonly busy: Float64Array;
  private readonly width: number;
  /** By position: the job's weight, its flow time, and the lane that sets it. */
  private readonly weightAt: Float64Array;
  private readonly flowAt: Float64Array;
  private readonly lastLaneAt: Int32Array;
  /** By lane, during a move: how much later the jobs in between finish. */
  private readonly shift: Float64Array;

  constructor({ loads }: LoadedProblem, order: Int32Array) {
    const { entriesOfJob, laneOf, duration, overhang, count } = loads.lanes;
    ({ standalone: this.standalone, pull: this.pull } = loads);
    this.order = order.slice();
    this.first = entriesOfJob.first;
    this.lane = lookUp(laneOf, entriesOfJob.items);
    this.duration = pick(duration, entriesOfJob.items);
    this.extra = pick(overhang, entriesOfJob.items);
    this.width = count + 1;
    this.busy = new Float64Array((order.length + 1) * this.width);
    this.weightAt = new Float64Array(order.length);
    this.flowAt = new Float64Array(order.length);
    this.lastLaneAt = new Int32Array(order.length);
    this.shift = new Float64Array(this.width);
    this.recost(0, order.length - 1);
  }

  /** Makes the move between two positions, `from` < `to`, if that raises the cost by less than `most`. */
  tryMove(move: Move, from: number, to: number, most: number): boolean {
    const { order } = this;
    const [early, late] = [order[from], order[to]];
    if (move & Move.Later) this.addShift(early, -1);
    if (move & Move.Sooner) this.addShift(late, 1);
    const isTaken = this.costsLess(move, from, to, most);
    this.clearShift(early);
    this.clearShift(late);
    if (!isTaken) return false;
    if (move === Move.Later) order.copyWithin(from, from + 1, to + 1);
    if (move === Move.Sooner) order.copyWithin(from + 1, from, to);
    if (move & Move.Later) order[to] = early;
    if (move & Move.Sooner) order[from] = late;
    this.recost(from, to);
    return true;
  }

  private costsLess(move: Move, from: number, to: number, most: number): boolean {
    const { order, shift, weightAt, flowAt, lastLaneAt } = this;
    const low = move & Move.Later ? from + 1 : from;
    const high = move & Move.Sooner ? to - 1 : to;
    let change = 0;
    if (move & Move.Later) {
      change += weightAt[from] * (this.flowOf(order[from], to + 1, shift, 0) - flowAt[from]);
    }
    if (move & Move.Sooner) change += weightAt[to] * (this.flowAhead(order[to], from) - flowAt[to]);
    for (let at = low; at <= high; at++) change += weightAt[at] * shift[lastLaneAt[at]];
    this.work += 40 + to - from;
    for (let at = low; at <= high && change < most; at++) {
      change +=
        weightAt[at] * (this.flowOf(order[at], at + 1, shift, 1) - flowAt[at] - shift[lastLaneAt[at]]);
    }
    return change < most;
  }

  private flowOf(job: number, row: number, shift: Float64Array, times: number): number {
    const { first, lane, extra, busy } = this;
    const base = row * this.width;
    let flow = this.standalone[job];
    for (let at = first[job]; at < first[job + 1]; at++) {
      const time = busy[base + lane[at]] + times * shift[lane[at]] + extra[at];
      if (time > flow) flow = time;
    }
    this.work += 4 + 4 * (first[job + 1] - first[job]);
    return flow;
  }

  /** The flow time of a job that comes from behind, at this position. */
  private flowAhead(job: number, position: number): number {
    const { first, lane, extra, duration, busy } = this;
    const base = position * this.width;
    let flow = this.standalone[job];
    for (let at = first[job]; at < first[job + 1]; at++) {
      const time = busy[base + lane[at]] + duration[at] + extra[at];
      if (time > flow) flow = time;
    }
    this.work += 4 + 4 * (first[job + 1] - first[job]);
    return flow;
  }

  private addShift(job: number, sign: number): void {
    const { first, lane, duration, shift } = this;
    for (let at = first[job]; at < first[job + 1]; at++) shift[lane[at]] += sign * duration[at];
  }

  private clearShift(job: number): void {
    const { first, lane, shift } = this;
    for (let at = first[job]; at < first[job + 1]; at++) shift[lane[at]] = 0;
  }

  private recost(from: number, to: number): void {
    const { order, first, lane, duration, extra, busy, width, weightAt, flowAt } = this;
    for (let position = from; position <= to; position++) {
      const job = order[position];
      const base = (position + 1) * width;
      for (let each = base; each < base + width; each++) busy[each] = busy[each - width];
      let flow = this.standalone[job];
      let last = width - 1;
      for (let at = first[job]; at < first[job + 1]; at++) {
        const time = (busy[base + lane[at]] += duration[at]) + extra[at];
        if (time <= flow) continue;
        flow = time;
        last = lane[at];
      }
      this.cost += this.pull[job] * flow - weightAt[position] * flowAt[position];
      weightAt[position] = this.pull[job];
      flowAt[position] = flow;
      this.lastLaneAt[position] = last;
      this.work += 10 + width + 3 * (first[job + 1] - first[job]);
    }
  }
}
