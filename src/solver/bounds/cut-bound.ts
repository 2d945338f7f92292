import type { Meter } from '../../graph/meter.js';
import { LaneMachine } from '../bottlenecks/lane-machine.js';
import type { Workspace } from '../workspace.js';

/** The first split: the power of a lane's length in its price, and the least share. */
const STEEPNESS = 6;
const LEAST_START = 1e-4;
/** Over the root of the number of steps taken. */
const STEP_LENGTH = 3;
/** The gradients jump as jobs swap places, so the steps follow their running mean. */
const MOMENTUM = 0.8;
const LARGEST_MOVE = 0.5;
/** No share dies out, so that any can grow again. */
const LEAST_SHARE = 1e-9;

/**
 * A job ends no earlier than its mean busy time in a lane plus its tail there, nor than its standalone time.
 * Split its weight over these bounds, and each lane becomes one machine, whose least weighted mean busy time
 * comes from running the highest weight per work first. Every split gives a bound on the weighted flow
 * time, and the bound is concave in the split, so multiplicative updates climb it.
 */
export class CutBound {
  /** The best bound so far. */
  value = 0;
  steps = 0;
  private readonly machine: LaneMachine;
  /** The share of its job's weight, by entry; and by job, the share on its standalone time. */
  private readonly share: Float64Array;
  private readonly ownShare: Float64Array;
  private readonly key: Float64Array;
  /** By entry: the running mean of the flow time that it gives its job. */
  private readonly gain: Float64Array;

  constructor(private readonly workspace: Workspace) {
    const { lanes, standalone } = workspace.loads;
    this.machine = new LaneMachine(lanes);
    // A unit of work starts at one price for all jobs of a lane, which rises steeply with the lane's length.
    const length = new Float64Array(lanes.count);
    lanes.duration.forEach((ticks, entry) => (length[lanes.laneOf[entry]] += ticks));
    const longest = standalone.slice();
    lanes.jobOf.forEach((job, entry) => (longest[job] = Math.max(longest[job], length[lanes.laneOf[entry]])));
    const stake = (job: number, ticks: number, laneLength: number): number =>
      Math.max(LEAST_START, (ticks / standalone[job]) * (laneLength / longest[job]) ** STEEPNESS);
    this.share = lanes.duration.map((ticks, entry) =>
      stake(lanes.jobOf[entry], ticks, length[lanes.laneOf[entry]]),
    );
    this.ownShare = standalone.map((ticks, job) => (ticks > 0 ? stake(job, ticks, ticks) : 1));
    this.key = new Float64Array(this.share.length);
    this.gain = new Float64Array(this.share.length);
    for (let job = 0; job < standalone.length; job++) this.normalise(job);
  }

  /** Evaluates the present split, and moves it a step of `pace` times the usual length. */
  step(pace: number, meter: Meter): void {
    const { lanes } = this.workspace.loads;
    const { weight } = this.workspace.problem;
    const { share, key } = this;
    meter.spend(100 * share.length + 20 * weight.length);
    for (let entry = 0; entry < key.length; entry++) {
      key[entry] = -(weight[lanes.jobOf[entry]] * share[entry]) / lanes.duration[entry];
    }
    for (let lane = 0; lane < lanes.count; lane++) this.machine.run(lane, key);
    this.value = Math.max(this.value, this.evaluate());
    const length = (pace * STEP_LENGTH) / Math.sqrt(++this.steps + 3);
    for (let job = 0; job < weight.length; job++) this.shift(job, length);
  }

  /** The bound of the last run, less the most that rounding can have added. Also updates the gains. */
  private evaluate(): number {
    const { lanes, standalone } = this.workspace.loads;
    const { weight } = this.workspace.problem;
    const { share, ownShare, gain } = this;
    const { meanBusyTime } = this.machine;
    const memory = this.steps === 0 ? 0 : MOMENTUM;
    let value = weight.reduce((all, each, job) => all + each * ownShare[job] * standalone[job], 0);
    let exposure = 0;
    for (let lane = 0; lane < lanes.count; lane++) {
      const operations = 4 * (lanes.first[lane + 1] - lanes.first[lane]);
      for (let entry = lanes.first[lane]; entry < lanes.first[lane + 1]; entry++) {
        const end = meanBusyTime[entry] + lanes.tail[entry];
        const stake = weight[lanes.jobOf[entry]] * share[entry];
        value += stake * (end - lanes.arrival[entry]);
        exposure += stake * end * operations;
        gain[entry] = memory * gain[entry] + (1 - memory) * (end - lanes.arrival[entry]);
      }
    }
    return value - Number.EPSILON * (exposure + value * (share.length + this.workspace.problem.taskCount));
  }

  /** Moves the job's weight towards the lanes that delay it most. */
  private shift(job: number, length: number): void {
    const { first, items } = this.workspace.loads.lanes.entriesOfJob;
    const { share, ownShare, gain } = this;
    if (first[job] === first[job + 1]) return;
    const standalone = this.workspace.loads.standalone[job];
    let mean = ownShare[job] * standalone;
    for (let at = first[job]; at < first[job + 1]; at++) mean += share[items[at]] * gain[items[at]];
    for (let at = first[job]; at < first[job + 1]; at++) {
      share[items[at]] *= growth(length * (gain[items[at]] / mean - 1));
    }
    ownShare[job] *= growth(length * (standalone / mean - 1));
    this.normalise(job);
  }

  private normalise(job: number): void {
    const { first, items } = this.workspace.loads.lanes.entriesOfJob;
    const { share, ownShare } = this;
    let total = (ownShare[job] = Math.max(LEAST_SHARE, ownShare[job]));
    for (let at = first[job]; at < first[job + 1]; at++) {
      total += share[items[at]] = Math.max(LEAST_SHARE, share[items[at]]);
    }
    for (let at = first[job]; at < first[job + 1]; at++) share[items[at]] /= total;
    ownShare[job] /= total;
  }
}

/** Close to `exp(move)` for small moves, and much cheaper. */
function growth(move: number): number {
  return move > 0 ? 1 + Math.min(move, LARGEST_MOVE) : 1 / (1 + Math.min(-move, LARGEST_MOVE));
}
