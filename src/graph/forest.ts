import { NONE } from './heaps.js';
import type { IndependentSet } from './independent-set.js';

/** A set of edges without a cycle, kept as rooted trees. Edge e joins `ends[2e]` and `ends[2e + 1]`. */
export class Forest implements IndependentSet {
  readonly cost: number;
  private readonly edgeUp: Int32Array;
  private readonly parent: Int32Array;

  constructor(
    private readonly ends: Int32Array,
    nodeCount: number,
  ) {
    this.edgeUp = new Int32Array(nodeCount).fill(NONE);
    this.parent = new Int32Array(nodeCount).fill(NONE);
    // A random tree is about this deep.
    this.cost = 2 * Math.ceil(Math.sqrt(nodeCount));
  }

  spans(edge: number): boolean {
    return this.rootOf(this.ends[2 * edge]) === this.rootOf(this.ends[2 * edge + 1]);
  }

  circuit(edge: number): number[] {
    this.makeRoot(this.ends[2 * edge]);
    const path: number[] = [];
    for (let node = this.ends[2 * edge + 1]; this.parent[node] !== NONE; node = this.parent[node]) {
      path.push(this.edgeUp[node]);
    }
    return path;
  }

  add(edge: number): void {
    const node = this.ends[2 * edge];
    this.makeRoot(node);
    this.parent[node] = this.ends[2 * edge + 1];
    this.edgeUp[node] = edge;
  }

  remove(edge: number): void {
    const child = this.ends[2 * edge + (this.edgeUp[this.ends[2 * edge]] === edge ? 0 : 1)];
    this.parent[child] = this.edgeUp[child] = NONE;
  }

  private rootOf(node: number): number {
    while (this.parent[node] !== NONE) node = this.parent[node];
    return node;
  }

  private makeRoot(node: number): void {
    let below = NONE;
    let edgeBelow = NONE;
    while (node !== NONE) {
      const above = this.parent[node];
      const edgeAbove = this.edgeUp[node];
      this.parent[node] = below;
      this.edgeUp[node] = edgeBelow;
      below = node;
      edgeBelow = edgeAbove;
      node = above;
    }
  }
}
