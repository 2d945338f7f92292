import type { Meter } from '../../graph/meter.js';
import { LaneMachine } from '../bottlenecks/lane-machine.js';
import type { Workspace } from '../workspace.js';

const P = (name: string, fallback: number): number => Number(process.env[name] ?? fallback);
/**
 * A job ends no earlier than its mean busy time in a lane plus its tail there, nor than its standalone time.
 * Split its weight over these bounds, and each lane becomes one machine, whose least weighted mean busy time
 * comes from preemptive weighted-shortest-first (Goemans). Every split gives a bound on the weighted flow
 * time, and the bound is concave in the split, so multiplicative updates climb it.
 */
export class CutBound {
  /** The best bound so far. */
  value = 0;
  private steps = 0;
  private readonly machine: LaneMachine;
  /** The share of its job's weight, by entry; and by job, the share on its standalone time. */
  private readonly share: Float64Array;
  private readonly ownShare: Float64Array;
  private readonly key: Float64Array;
  private readonly gain: Float64Array;
  private readonly scale: Float64Array;
  eta = P('ETA', 1); decay = P('DECAY', 0.5); mom = P('MOM', 0.7); clip = P('CLIP', 0.5); floor = P('FLOOR', 1e-6); pw=P('PW',2); mode=P('MODE',0);

  constructor(private readonly workspace: Workspace) {
    const { lanes, standalone } = workspace.loads;
    this.machine = new LaneMachine(lanes);
    this.share = lanes.duration.map((ticks, entry) => (ticks / standalone[lanes.jobOf[entry]]) ** this.pw);
    this.ownShare = standalone.map(() => 0.2);
    this.key = new Float64Array(this.share.length);
    this.gain = new Float64Array(this.share.length);
    this.scale = new Float64Array(standalone.length);
    for (let job = 0; job < standalone.length; job++) this.normalise(job);
  }

  step(meter: Meter): void {
    const { lanes, standalone } = this.workspace.loads;
    const { weight } = this.workspace.problem;
    const { jobOf, duration, tail, arrival } = lanes;
    const { first, items } = lanes.entriesOfJob;
    const { share, ownShare, key, gain } = this;
    const { meanBusyTime } = this.machine;
    meter.spend(70 * share.length + 20 * weight.length);
    for (let entry = 0; entry < key.length; entry++) key[entry] = -(weight[jobOf[entry]] * share[entry]) / duration[entry];
    for (let lane = 0; lane < lanes.count; lane++) this.machine.run(lane, key);

    const rate = this.eta / (1 + this.steps++) ** this.decay;
    let value = 0;
    let magnitude = 0;
    for (let job = 0; job < weight.length; job++) {
      let flow = ownShare[job] * standalone[job];
      let smooth = flow;
      let reach = flow;
      for (let at = first[job]; at < first[job + 1]; at++) {
        const entry = items[at];
        const bound = meanBusyTime[entry] - arrival[entry] + tail[entry];
        const lane = lanes.laneOf[entry];
        flow += share[entry] * bound;
        reach += share[entry] * (meanBusyTime[entry] + tail[entry]) * (lanes.first[lane + 1] - lanes.first[lane]);
        gain[entry] = this.steps === 1 ? bound : this.mom * gain[entry] + (1 - this.mom) * bound;
        smooth += share[entry] * gain[entry];
      }
      value += weight[job] * flow;
      magnitude += weight[job] * reach;
      if (first[job] === first[job + 1]) continue;
      const pull = rate / smooth;
      for (let at = first[job]; at < first[job + 1]; at++) {
        const entry = items[at];
        share[entry] *= Math.exp(Math.max(-this.clip, Math.min(this.clip, pull * (gain[entry] - smooth))));
      }
      ownShare[job] *= Math.exp(Math.max(-this.clip, Math.min(this.clip, pull * (standalone[job] - smooth))));
      this.normalise(job);
    }
    this.value = Math.max(this.value, value - Number.EPSILON * (4 * magnitude + weight.length * value));
  }

  private normalise(job: number): void {
    const { first, items } = this.workspace.loads.lanes.entriesOfJob;
    const { share, ownShare } = this;
    let total = (ownShare[job] = Math.max(this.floor, ownShare[job]));
    for (let at = first[job]; at < first[job + 1]; at++) total += share[items[at]] = Math.max(this.floor, share[items[at]]);
    for (let at = first[job]; at < first[job + 1]; at++) share[items[at]] /= total;
    ownShare[job] /= total;
    void this.scale; void this.mode;
  }
}
