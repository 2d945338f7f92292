import { indices } from './arrays.js';

export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = indices(count);
  }

  /** The member that stands for the item's set. */
  find(item: number): number {
    const { parent } = this;
    while (parent[item] !== item) item = parent[item] = parent[parent[item]];
    return item;
  }

  join(a: number, b: number): void {
    this.parent[this.find(a)] = this.find(b);
  }
}
