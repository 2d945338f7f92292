import { NONE } from '../../graph/heaps.js';
import type { Lanes } from '../loads/lanes.js';

/**
 * Some entries of each lane, in a tree over their arrivals, which tells in logarithmic time when they can all be done,
 * since when the lane is then busy, and which of the entries since then is worth least. Times count in units of work.
 */
export class LaneTrees {
  /** By lane: where its nodes start, and its number of leaves. Node 1 is the root, and node n has 2n and 2n + 1. */
  private readonly base: Int32Array;
  private readonly width: Int32Array;
  private readonly load: Float64Array;
  private readonly end: Float64Array;
  private readonly cheapest: Int32Array;

  constructor(
    private readonly lanes: Lanes,
    private readonly worth: Float64Array,
  ) {
    const { first, count } = lanes;
    this.width = first.subarray(1).map((end, lane) => 2 ** Math.ceil(Math.log2(end - first[lane])));
    this.base = new Int32Array(count + 1);
    this.width.forEach((width, lane) => (this.base[lane + 1] = this.base[lane] + 2 * width));
    this.load = new Float64Array(this.base[count]);
    this.end = new Float64Array(this.base[count]);
    this.cheapest = new Int32Array(this.base[count]).fill(NONE);
  }

  set(entry: number, isPresent: boolean): void {
    const { load, end, cheapest, lanes } = this;
    const lane = lanes.laneOf[entry];
    const base = this.base[lane];
    let node = this.width[lane] + entry - lanes.first[lane];
    load[base + node] = isPresent ? lanes.load[entry] : 0;
    end[base + node] = isPresent ? lanes.arrival[entry] * lanes.capacity[lane] + lanes.load[entry] : 0;
    cheapest[base + node] = isPresent ? entry : NONE;
    for (node >>= 1; node > 0; node >>= 1) {
      const [left, right] = [base + 2 * node, base + 2 * node + 1];
      load[base + node] = load[left] + load[right];
      end[base + node] = Math.max(end[left] + load[right], end[right]);
      cheapest[base + node] = this.cheaper(cheapest[left], cheapest[right]);
    }
  }

  /** The entries that end the lane's work: the first of them, their load, and the cheapest. */
  lastStretch(lane: number): { from: number; load: number; cheapest: number } {
    const { load, end } = this;
    const base = this.base[lane];
    let [node, behind, cheapest] = [1, 0, NONE];
    while (node < this.width[lane]) {
      const [left, right] = [base + 2 * node, base + 2 * node + 1];
      const isLeft = load[left] > 0 && end[left] + load[right] > end[right];
      if (isLeft) [behind, cheapest] = [behind + load[right], this.cheaper(this.cheapest[right], cheapest)];
      node = 2 * node + (isLeft ? 0 : 1);
    }
    const from = this.lanes.first[lane] + node - this.width[lane];
    return {
      from,
      load: behind + load[base + node],
      cheapest: this.cheaper(this.cheapest[base + node], cheapest),
    };
  }

  private cheaper(a: number, b: number): number {
    return a === NONE || (b !== NONE && this.worth[b] <= this.worth[a]) ? b : a;
  }
}
