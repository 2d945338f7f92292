import { floatColumn, intColumn, invert } from './arrays.js';
import { groupBy } from './groups.js';
import type { Meter } from './meter.js';

/** Exact heights cost one scan of the edges, and pay off after about this many. */
const SCANS_BETWEEN_MEASURES = 2;

/**
 * Sends the supplies of some nodes to a sink, as far as capacities allow, by Goldberg and Tarjan's
 * push-relabel method. Whole numbers give a whole flow. What cannot get through stays as `excess` on the way.
 */
export class MaxFlow {
  static readonly SINK = 0;
  nodeCount = 1;
  excess = new Float64Array();
  /** Arc a has the edges 2a, forwards, and 2a + 1, backwards. */
  private readonly tails = intColumn();
  private readonly capacities = floatColumn();
  /** The edges again, by node, so that a search reads memory in order. */
  private first: Int32Array = new Int32Array();
  private slotOfEdge: Int32Array = new Int32Array();
  private heads: Int32Array = new Int32Array();
  private mates: Int32Array = new Int32Array();
  private residuals = new Float64Array();
  private queue = new Int32Array();

  get arcCount(): number {
    return this.capacities.length;
  }

  /** Adds `count` nodes and returns the first. */
  addNodes(count: number): number {
    return (this.nodeCount += count) - count;
  }

  addArc(tail: number, head: number, capacity: number): void {
    this.tails.push(tail);
    this.tails.push(head);
    this.capacities.push(capacity);
  }

  tail(arc: number): number {
    return this.tails.values[2 * arc];
  }

  head(arc: number): number {
    return this.tails.values[2 * arc + 1];
  }

  flow(arc: number): number {
    return this.residuals[this.slotOfEdge[2 * arc + 1]];
  }

  /** `supplies[i]` enters at node i + 1. */
  solve(supplies: Float64Array, meter: Meter): void {
    this.layOut();
    this.excess.set(supplies, 1);
    const height = new Int32Array(this.nodeCount);
    do this.measureHeights(height, meter);
    while (this.discharge(height, meter));
  }

  /**
   * After `solve`: marks the nodes that `starts` reach in the residual network, passing none that is marked
   * already. Returns them in an array that the next call overwrites.
   */
  explore(starts: readonly number[], isMarked: Uint8Array, meter: Meter): Int32Array {
    const { queue, first, heads, residuals } = this;
    let size = 0;
    let work = 0;
    for (const start of starts) if (!isMarked[start]) isMarked[(queue[size++] = start)] = 1;
    for (let i = 0; i < size; i++) {
      const node = queue[i];
      work += 1 + first[node + 1] - first[node];
      for (let slot = first[node]; slot < first[node + 1]; slot++) {
        if (residuals[slot] > 0 && !isMarked[heads[slot]]) isMarked[(queue[size++] = heads[slot])] = 1;
      }
    }
    meter.spend(4 * work);
    return queue.subarray(0, size);
  }

  private layOut(): void {
    const { first, items } = groupBy(this.tails.view(), this.nodeCount);
    const slotOfEdge = invert(items);
    this.first = first;
    this.slotOfEdge = slotOfEdge;
    this.heads = new Int32Array(items.length);
    this.mates = new Int32Array(items.length);
    this.residuals = new Float64Array(items.length);
    for (let edge = 0; edge < items.length; edge++) {
      this.heads[slotOfEdge[edge]] = this.tails.values[edge ^ 1];
      this.mates[slotOfEdge[edge]] = slotOfEdge[edge ^ 1];
      if (edge % 2 === 0) this.residuals[slotOfEdge[edge]] = this.capacities.values[edge / 2];
    }
    this.excess = new Float64Array(this.nodeCount);
    this.queue = new Int32Array(this.nodeCount);
  }

  /** Each node's residual distance to the sink, or `nodeCount` if it has none. */
  private measureHeights(height: Int32Array, meter: Meter): void {
    const { queue, first, heads, mates, residuals, nodeCount } = this;
    let work = nodeCount;
    height.fill(nodeCount);
    height[(queue[0] = MaxFlow.SINK)] = 0;
    for (let i = 0, size = 1; i < size; i++) {
      const node = queue[i];
      work += first[node + 1] - first[node];
      for (let slot = first[node]; slot < first[node + 1]; slot++) {
        if (height[heads[slot]] === nodeCount && residuals[mates[slot]] > 0) {
          height[(queue[size++] = heads[slot])] = height[node] + 1;
        }
      }
    }
    meter.spend(4 * work);
  }

  /** Pushes excess downhill, first in first out. Returns true if it stopped because the heights are stale. */
  private discharge(height: Int32Array, meter: Meter): boolean {
    const { queue, first, heads, mates, residuals, excess, nodeCount } = this;
    const cursor = first.slice();
    let front = 0;
    let size = 0;
    for (let node = 1; node < nodeCount; node++) {
      if (excess[node] > 0 && height[node] < nodeCount) queue[size++] = node;
    }
    let work = 0;
    while (size > 0 && work < SCANS_BETWEEN_MEASURES * heads.length) {
      const node = queue[front];
      const end = first[node + 1];
      front = front + 1 < nodeCount ? front + 1 : 0;
      size--;
      while (excess[node] > 0 && height[node] < nodeCount) {
        let slot = cursor[node];
        while (slot < end && !(residuals[slot] > 0 && height[heads[slot]] < height[node])) slot++;
        work += 4 + slot - cursor[node];
        if (slot === end) {
          let lowest = nodeCount;
          for (slot = first[node]; slot < end; slot++) {
            if (residuals[slot] > 0 && height[heads[slot]] < lowest) {
              lowest = height[heads[(cursor[node] = slot)]];
            }
          }
          height[node] = Math.min(nodeCount, lowest + 1);
          work += end - first[node];
          continue;
        }
        const head = heads[(cursor[node] = slot)];
        const amount = Math.min(excess[node], residuals[slot]);
        if (excess[head] === 0 && head !== MaxFlow.SINK) queue[(front + size++) % nodeCount] = head;
        residuals[slot] -= amount;
        residuals[mates[slot]] += amount;
        excess[node] -= amount;
        excess[head] += amount;
      }
    }
    meter.spend(4 * work + nodeCount);
    return size > 0;
  }
}
