import { invert, largest } from '../../../graph/arrays.js';
import { groupBy } from '../../../graph/groups.js';
import { NONE } from '../../../graph/heaps.js';

/**
 * The best waiting key of each bundle, listed at both its gates. A search must often pass many blocked bundles,
 * where a plain scan is several times faster than a heap. Blocks with their least key keep long lists quick.
 */
export class PairQueues {
  /** Slots read so far, for a Meter. */
  work = 0;
  private readonly blockSize: number;
  private readonly firstSlot: Int32Array;
  private readonly firstBlock: Int32Array;
  private readonly slotOfEnd: Int32Array;
  private readonly bundleAt: Int32Array;
  private readonly partnerAt: Int32Array;
  private readonly keyAt: Float64Array;
  /** No key in the block is lower. A search that reads the block raises it again. */
  private readonly blockKey: Float64Array;
  private readonly ends: Int32Array;

  constructor(ends: Int32Array, resourceCount: number) {
    const { first, items } = groupBy(ends, resourceCount);
    const lengths = first.subarray(1).map((end, gate) => end - first[gate]);
    this.ends = ends;
    this.blockSize = Math.max(256, Math.ceil(Math.sqrt(largest(lengths))));
    this.firstSlot = first;
    this.firstBlock = new Int32Array(first.length);
    lengths.forEach((length, gate) => {
      this.firstBlock[gate + 1] = this.firstBlock[gate] + Math.ceil(length / this.blockSize);
    });
    this.slotOfEnd = invert(items);
    this.bundleAt = items.map((end) => end >> 1);
    this.partnerAt = items.map((end) => ends[end ^ 1]);
    this.keyAt = new Float64Array(items.length).fill(Infinity);
    this.blockKey = new Float64Array(this.firstBlock[resourceCount]).fill(Infinity);
  }

  /** Infinity means that nothing waits at the bundle. */
  set(bundle: number, key: number): void {
    for (let end = 2 * bundle; end < 2 * bundle + 2; end++) {
      const gate = this.ends[end];
      const slot = this.slotOfEnd[end];
      const block = this.firstBlock[gate] + (((slot - this.firstSlot[gate]) / this.blockSize) | 0);
      this.keyAt[slot] = key;
      if (key < this.blockKey[block]) this.blockKey[block] = key;
    }
  }

  /** No bundle at this gate has a lower key. */
  leastKey(gate: number): number {
    let least = Infinity;
    for (let block = this.firstBlock[gate]; block < this.firstBlock[gate + 1]; block++) {
      least = Math.min(least, this.blockKey[block]);
    }
    return least;
  }

  /** The bundle at this gate with the least key that is below the thresholds of both its gates, or NONE. */
  findBest(gate: number, threshold: Float64Array): number {
    const { keyAt, partnerAt, blockKey, blockSize } = this;
    const firstBlock = this.firstBlock[gate];
    const blocks = this.firstBlock[gate + 1] - firstBlock;
    let promising = 0;
    for (let i = 1; i < blocks; i++) {
      if (blockKey[firstBlock + i] < blockKey[firstBlock + promising]) promising = i;
    }
    let limit = threshold[gate];
    let best = NONE;
    for (let turn = 0; turn < blocks; turn++) {
      const i = promising + turn - (promising + turn < blocks ? 0 : blocks);
      if (blockKey[firstBlock + i] >= limit) continue;
      const from = this.firstSlot[gate] + i * blockSize;
      const to = Math.min(from + blockSize, this.firstSlot[gate + 1]);
      let least = limit;
      for (let slot = from; slot < to; slot++) {
        const key = keyAt[slot];
        if (key >= limit) continue;
        if (key < least) least = key;
        if (key < threshold[partnerAt[slot]]) {
          limit = key;
          best = slot;
        }
      }
      blockKey[firstBlock + i] = least;
      this.work += to - from;
    }
    this.work += 2 * blocks;
    return best === NONE ? NONE : this.bundleAt[best];
  }
}
