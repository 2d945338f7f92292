import { floatColumn, intColumn } from './arrays.js';
import { groupBy, type Groups } from './groups.js';
import type { Meter } from './meter.js';

/**
 * Dinic's maximum flow. Whole capacities give a whole flow. Arcs are tried in the order of their addition.
 * Arc a has the residual edges 2a, forwards, and 2a + 1, backwards.
 */
export class MaxFlow {
  static readonly SOURCE = 0;
  static readonly SINK = 1;
  nodeCount = 2;
  private readonly tails = intColumn();
  private readonly residuals = floatColumn();
  private edgesFrom: Groups = { first: new Int32Array(), items: new Int32Array() };

  get arcCount(): number {
    return this.tails.length / 2;
  }

  /** Adds `count` nodes and returns the first. */
  addNodes(count: number): number {
    return (this.nodeCount += count) - count;
  }

  addArc(tail: number, head: number, capacity: number): number {
    this.tails.push(tail);
    this.tails.push(head);
    this.residuals.push(capacity);
    this.residuals.push(0);
    return this.arcCount - 1;
  }

  tail(arc: number): number {
    return this.tails.values[2 * arc];
  }

  head(arc: number): number {
    return this.tails.values[2 * arc + 1];
  }

  flow(arc: number): number {
    return this.residuals.values[2 * arc + 1];
  }

  spare(arc: number): number {
    return this.residuals.values[2 * arc];
  }

  solve(meter: Meter): void {
    this.edgesFrom = groupBy(this.tails.view(), this.nodeCount);
    for (;;) {
      const level = this.distancesFrom(MaxFlow.SOURCE, meter);
      if (level[MaxFlow.SINK] < 0) return;
      this.blockPaths(level, meter);
    }
  }

  /** After `solve`: each node's residual distance from `start`, never through the source; −1 if none. */
  distancesFrom(start: number, meter: Meter): Int32Array {
    const { first, items } = this.edgesFrom;
    const tails = this.tails.values;
    const residuals = this.residuals.values;
    const level = new Int32Array(this.nodeCount).fill(-1);
    const queue = new Int32Array(this.nodeCount);
    let size = 1;
    let work = this.nodeCount;
    queue[0] = start;
    level[start] = 0;
    for (let i = 0; i < size && level[MaxFlow.SINK] < 0; i++) {
      const node = queue[i];
      work += first[node + 1] - first[node];
      for (let at = first[node]; at < first[node + 1]; at++) {
        const edge = items[at];
        const head = tails[edge ^ 1];
        if (residuals[edge] > 0 && level[head] < 0 && head !== MaxFlow.SOURCE) {
          level[head] = level[node] + 1;
          queue[size++] = head;
        }
      }
    }
    meter.spend(4 * work);
    return level;
  }

  /** Saturates every shortest path, by a depth-first search that resumes where it stopped at each node. */
  private blockPaths(level: Int32Array, meter: Meter): void {
    const { first, items } = this.edgesFrom;
    const tails = this.tails.values;
    const residuals = this.residuals.values;
    const cursor = first.slice();
    const path = new Int32Array(level[MaxFlow.SINK]);
    let depth = 0;
    let node = MaxFlow.SOURCE;
    for (;;) {
      if (node === MaxFlow.SINK) {
        let amount = Infinity;
        for (let i = 0; i < depth; i++) amount = Math.min(amount, residuals[path[i]]);
        for (let i = path.length - 1; i >= 0; i--) {
          residuals[path[i] ^ 1] += amount;
          if ((residuals[path[i]] -= amount) === 0) depth = i;
        }
        node = tails[path[depth]];
        meter.spend(8 * path.length);
      }
      const end = depth < path.length ? first[node + 1] : 0;
      let at = cursor[node];
      while (at < end && !(residuals[items[at]] > 0 && level[tails[items[at] ^ 1]] === depth + 1)) at++;
      cursor[node] = at;
      if (at < end) {
        path[depth++] = items[at];
        node = tails[items[at] ^ 1];
      } else if (depth > 0) {
        level[node] = -1;
        node = tails[path[--depth]];
      } else return;
    }
  }
}
