import type { Meter } from '../../graph/meter.js';
import { growth, MOMENTUM } from './growth.js';
import type { Workspace } from '../workspace/workspace.js';

/**
 * Jobs complete in one order, and on each lane a job waits for all that complete before it. Split each job's weight over
 * its lanes, and each pair of jobs costs a known amount either way round. The lesser of the two, summed over all pairs,
 * is a bound: the dual of the LP with ordering variables and no triangle rows. Multiplicative updates climb it.
 */
export class PairBound {
  /** The best bound so far. */
  value = 0;
  readonly work: number;
  /** The share of its job's weight: by entry, and after those by job, on its standalone time. */
  private readonly share: Float64Array;
  private readonly gain: Float64Array;
  /** Row j, column k: what j pays if k completes first; and then, how far k counts as first. */
  private readonly table: Float64Array;

  constructor(private readonly workspace: Workspace) {
    const { lanes, standalone } = workspace.loads;
    const [entries, jobs] = [lanes.jobOf.length, standalone.length];
    this.work = PairBound.workFor(workspace);
    this.share = new Float64Array(entries + jobs).fill(1);
    this.gain = new Float64Array(entries + jobs);
    this.gain.set(standalone, entries);
    this.table = new Float64Array(jobs * jobs);
    this.shift(0);
  }

  static workFor({ loads: { lanes }, problem }: Workspace): number {
    let pairs = problem.jobCount ** 2;
    for (let lane = 0; lane < lanes.count; lane++) pairs += (lanes.first[lane + 1] - lanes.first[lane]) ** 2;
    return 4 * pairs;
  }

  /** Evaluates the split, and moves it. The choice of the lesser is blurred where the two differ by less than `blur`. */
  step(blur: number, pace: number, meter: Meter): void {
    meter.spend(this.work);
    this.value = Math.max(this.value, this.evaluate(blur));
    const { first, laneOf, jobOf, duration, arrival } = this.workspace.loads.lanes;
    const { table, gain } = this;
    const jobs = this.workspace.problem.jobCount;
    for (let entry = 0; entry < jobOf.length; entry++) {
      const [row, end] = [jobOf[entry] * jobs, first[laneOf[entry] + 1]];
      let flow = -arrival[entry];
      for (let other = first[laneOf[entry]]; other < end; other++) {
        flow += table[row + jobOf[other]] * duration[other];
      }
      gain[entry] = gain[entry] === 0 ? flow : MOMENTUM * gain[entry] + (1 - MOMENTUM) * flow;
    }
    this.shift(pace);
  }

  private evaluate(blur: number): number {
    const { lanes, standalone } = this.workspace.loads;
    const { first, laneOf, jobOf, duration, arrival } = lanes;
    const { weight, jobCount: jobs } = this.workspace.problem;
    const { table, share } = this;
    let [value, owed] = [0, 0];
    table.fill(0);
    for (let entry = 0; entry < jobOf.length; entry++) {
      const [row, end] = [jobOf[entry] * jobs, first[laneOf[entry] + 1]];
      const held = weight[jobOf[entry]] * share[entry];
      owed += held * arrival[entry];
      for (let other = first[laneOf[entry]]; other < end; other++) {
        table[row + jobOf[other]] += held * duration[other];
      }
    }
    for (let job = 0; job < jobs; job++) {
      value += table[job * jobs + job] + weight[job] * share[jobOf.length + job] * standalone[job];
      table[job * jobs + job] = 1;
      for (let other = 0; other < job; other++) {
        const behind = table[job * jobs + other];
        const ahead = table[other * jobs + job];
        if (behind + ahead === 0) continue;
        value += Math.min(behind, ahead);
        const lean = Math.max(-0.5, Math.min(0.5, (ahead - behind) / (ahead + behind) / blur));
        table[job * jobs + other] = 0.5 + lean;
        table[other * jobs + job] = 0.5 - lean;
      }
    }
    return value - owed - Number.EPSILON * (value + owed) * (table.length + 2 * share.length);
  }

  /** Moves each job's weight towards the lanes that delay it most. */
  private shift(pace: number): void {
    const { entriesOfJob, jobOf } = this.workspace.loads.lanes;
    const { first, items } = entriesOfJob;
    const { share, gain } = this;
    for (let job = 0; job + 1 < first.length; job++) {
      const own = jobOf.length + job;
      let mean = share[own] * gain[own];
      for (let at = first[job]; at < first[job + 1]; at++) mean += share[items[at]] * gain[items[at]];
      const rate = pace / Math.max(mean, gain[own], 1);
      let total = 0;
      for (let at = first[job]; at <= first[job + 1]; at++) {
        const each = at < first[job + 1] ? items[at] : own;
        total += share[each] = Math.max(1e-7, share[each] * growth(rate * (gain[each] - mean)));
      }
      for (let at = first[job]; at < first[job + 1]; at++) share[items[at]] /= total;
      share[own] /= total;
    }
  }
}
