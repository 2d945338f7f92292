import type { Meter } from '../../graph/meter.js';
import { LaneMachine } from '../loads/lane-machine.js';
import type { Precedence } from '../stages/staging.js';
import type { Workspace } from '../workspace/workspace.js';
import { growth, MOMENTUM } from './growth.js';

/** The first split: the power of a lane's length in its price, and the least share. */
const STEEPNESS = 6;
const LEAST_START = 1e-4;
/** What a job first passes to one that it waits for, and first adds for its deadline, against its own weight. */
const FIRST_PASSED = 0.05;
/** Over the root of the number of steps taken. */
const STEP_LENGTH = 3;
/** No share dies out, so that any can grow again. */
const LEAST_SHARE = 1e-9;
const MOST_URGE = 1e6;

/**
 * A job ends no earlier than its mean busy time in a lane plus its tail there, nor than its standalone time.
 * Split its weight over these bounds, and each lane becomes one machine, whose least weighted mean busy time
 * comes from running the highest weight per work first. Every split gives a bound on the weighted flow
 * time, and the bound is concave in the split, so multiplicative updates climb it.
 *
 * A job may also pass weight to one that it waits for. And one that is on time may take on more weight, for which it
 * pays back what that would cost at its deadline.
 */
export class CutBound {
  /** The best bound so far. */
  value = 0;
  /** Of one step. */
  readonly work: number;
  private steps = 0;
  private readonly machine: LaneMachine;
  private readonly precedence: Precedence;
  /** The share of its job's stake, by entry; by job, on its standalone time; and by wait. */
  private readonly share: Float64Array;
  private readonly ownShare: Float64Array;
  private readonly passedShare: Float64Array;
  /** By job: its weight with all that it has taken on, and what it adds for its deadline, against its weight. */
  private readonly stake: Float64Array;
  private readonly urge: Float64Array;
  private readonly key: Float64Array;
  /** The running mean of the flow time that each entry gives its job, and that each job's shares give it together. */
  private readonly gain: Float64Array;
  private readonly meanGain: Float64Array;

  /** With `allowed`, by job, the bound holds for the schedules that keep those flow times. */
  constructor(
    private readonly workspace: Workspace,
    private readonly allowed?: Float64Array,
  ) {
    const { lanes, standalone } = workspace.loads;
    this.machine = new LaneMachine(lanes);
    this.precedence = workspace.staging.precedence();
    // A unit of work starts at one price for all jobs of a lane, which rises steeply with the lane's length.
    const length = new Float64Array(lanes.count);
    lanes.duration.forEach((ticks, entry) => (length[lanes.laneOf[entry]] += ticks));
    const longest = standalone.slice();
    lanes.jobOf.forEach((job, entry) => (longest[job] = Math.max(longest[job], length[lanes.laneOf[entry]])));
    const start = (job: number, ticks: number, laneLength: number): number =>
      Math.max(LEAST_START, (ticks / standalone[job]) * (laneLength / longest[job]) ** STEEPNESS);
    this.share = lanes.duration.map((ticks, entry) =>
      start(lanes.jobOf[entry], ticks, length[lanes.laneOf[entry]]),
    );
    this.ownShare = standalone.map((ticks, job) => (ticks > 0 ? start(job, ticks, ticks) : 1));
    this.passedShare = this.precedence.lag.map(() => FIRST_PASSED);
    this.stake = new Float64Array(standalone.length);
    this.urge = standalone.map((_, job) => (allowed && allowed[job] < Infinity ? FIRST_PASSED : 0));
    this.work = 100 * this.share.length + 20 * (standalone.length + this.passedShare.length);
    this.key = new Float64Array(this.share.length);
    this.gain = new Float64Array(this.share.length);
    this.meanGain = new Float64Array(standalone.length);
    for (let job = 0; job < standalone.length; job++) this.normalise(job);
  }

  /** Evaluates the present split, and moves it a step of `pace` times the usual length. */
  step(pace: number, meter: Meter): void {
    const { lanes } = this.workspace.loads;
    const { share, key, stake } = this;
    meter.spend(this.work);
    this.passStakes();
    for (let entry = 0; entry < key.length; entry++) {
      key[entry] = -(stake[lanes.jobOf[entry]] * share[entry]) / lanes.duration[entry];
    }
    for (let lane = 0; lane < lanes.count; lane++) this.machine.run(lane, key);
    const value = this.evaluate();
    if (value > this.value) this.value = value;
    const length = (pace * STEP_LENGTH) / Math.sqrt(++this.steps + 3);
    for (const job of this.precedence.sequence) this.shift(job, length);
  }

  private passStakes(): void {
    const { weight } = this.workspace.problem;
    const { sequence, before } = this.precedence;
    const { stake, urge, passedShare } = this;
    for (let job = 0; job < stake.length; job++) stake[job] = weight[job] * (1 + urge[job]);
    for (let i = sequence.length - 1; i >= 0; i--) {
      const job = sequence[i];
      for (let at = before.first[job]; at < before.first[job + 1]; at++) {
        stake[before.items[at]] += stake[job] * passedShare[at];
      }
    }
  }

  /** The bound of the last run, less the most that rounding can have added. Also updates the gains. */
  private evaluate(): number {
    const { lanes, standalone } = this.workspace.loads;
    const { weight, taskCount } = this.workspace.problem;
    const { before, lag } = this.precedence;
    const { share, ownShare, passedShare, stake, urge, gain, allowed } = this;
    const { meanBusyTime } = this.machine;
    const memory = this.steps === 0 ? 0 : MOMENTUM;
    /** The terms that add to the bound, and those that take from it. */
    let [value, owed] = [0, 0];
    for (let job = 0; job < stake.length; job++) {
      value += stake[job] * ownShare[job] * standalone[job];
      if (allowed && urge[job] > 0) owed += weight[job] * urge[job] * allowed[job];
      for (let at = before.first[job]; at < before.first[job + 1]; at++) {
        value += stake[job] * passedShare[at] * Math.max(0, lag[at]);
        owed += stake[job] * passedShare[at] * Math.max(0, -lag[at]);
      }
    }
    let exposure = 0;
    for (let lane = 0; lane < lanes.count; lane++) {
      const operations = 4 * (lanes.first[lane + 1] - lanes.first[lane]);
      for (let entry = lanes.first[lane]; entry < lanes.first[lane + 1]; entry++) {
        const end = meanBusyTime[entry] + lanes.tail[entry];
        const held = stake[lanes.jobOf[entry]] * share[entry];
        value += held * (end - lanes.arrival[entry]);
        exposure += held * end * operations;
        gain[entry] = memory * gain[entry] + (1 - memory) * (end - lanes.arrival[entry]);
      }
    }
    const terms = share.length + taskCount + 4 * (lag.length + (allowed?.length ?? 0));
    return value - owed - Number.EPSILON * (exposure + (value + owed) * terms);
  }

  /** Moves the job's stake towards whatever delays it most. Those that it waits for have been moved. */
  private shift(job: number, length: number): void {
    const { first, items } = this.workspace.loads.lanes.entriesOfJob;
    const { before, lag } = this.precedence;
    const { share, ownShare, passedShare, gain, meanGain, urge, allowed } = this;
    const standalone = this.workspace.loads.standalone[job];
    let mean = ownShare[job] * standalone;
    for (let at = first[job]; at < first[job + 1]; at++) mean += share[items[at]] * gain[items[at]];
    for (let at = before.first[job]; at < before.first[job + 1]; at++) {
      mean += passedShare[at] * (meanGain[before.items[at]] + lag[at]);
    }
    meanGain[job] = mean;
    // A job may be released only after those that it waits for could be long done.
    const pace = length / (mean > 0 ? mean : 1);
    for (let at = first[job]; at < first[job + 1]; at++) {
      share[items[at]] *= growth(pace * (gain[items[at]] - mean));
    }
    for (let at = before.first[job]; at < before.first[job + 1]; at++) {
      passedShare[at] *= growth(pace * (meanGain[before.items[at]] + lag[at] - mean));
    }
    ownShare[job] *= growth(pace * (standalone - mean));
    if (allowed && urge[job] > 0) {
      urge[job] = Math.min(
        MOST_URGE,
        Math.max(LEAST_SHARE, urge[job] * growth(pace * (mean - allowed[job]))),
      );
    }
    this.normalise(job);
  }

  private normalise(job: number): void {
    const { first, items } = this.workspace.loads.lanes.entriesOfJob;
    const waits = this.precedence.before.first;
    const { share, ownShare, passedShare } = this;
    let total = (ownShare[job] = Math.max(LEAST_SHARE, ownShare[job]));
    for (let at = first[job]; at < first[job + 1]; at++) {
      total += share[items[at]] = Math.max(LEAST_SHARE, share[items[at]]);
    }
    for (let at = waits[job]; at < waits[job + 1]; at++) {
      total += passedShare[at] = Math.max(LEAST_SHARE, passedShare[at]);
    }
    for (let at = first[job]; at < first[job + 1]; at++) share[items[at]] /= total;
    for (let at = waits[job]; at < waits[job + 1]; at++) passedShare[at] /= total;
    ownShare[job] /= total;
  }
}
