import { floatColumn, intColumn } from '../../graph/arrays.js';
import type { Meter } from '../../graph/meter.js';
import { WorkList } from '../../graph/work-list.js';
import type { Paths } from '../../models/parts/paths.js';

/** By pass: the power of a resource's busy time in its price is 2 to this. The rise keeps the early steps long. */
const SQUARINGS = [1, 2, 2, 3, 3, 3, 4, 4, 4, 4, 5, 5, 5, 5, 5, 5];

/** Spreads the work of some sites over their paths, so that the busiest resource is done as soon as it can be. */
export class ConcurrentFlow {
  /** The resources on the paths of the last sites. Only these have a `busy` time and a `price`. */
  readonly touched: WorkList;
  readonly busy: Float64Array;
  /** What one more unit there would cost: the dual of the flow. */
  readonly price: Float64Array;
  private longest = 0;
  private squarings = 0;

  constructor(
    private readonly capacity: Float64Array,
    private readonly paths: Paths,
  ) {
    this.touched = new WorkList(capacity.length);
    this.busy = new Float64Array(capacity.length);
    this.price = new Float64Array(capacity.length);
  }

  /** Returns the longest busy time. */
  solve(workAt: ReadonlyMap<number, number>, meter: Meter): number {
    const { touched, busy, price } = this;
    const { ofSite, resources } = this.paths;
    for (let i = 0; i < touched.size; i++) busy[touched.at(i)] = price[touched.at(i)] = 0;
    touched.clear();
    const [starts, path, amount] = [intColumn(), intColumn(), floatColumn()];
    let hops = 0;
    for (const [site, work] of workAt) {
      starts.push(path.length);
      for (let at = ofSite.first[site]; at < ofSite.first[site + 1]; at++) {
        const each = ofSite.items[at];
        path.push(each);
        amount.push(work / (ofSite.first[site + 1] - ofSite.first[site]));
        for (let hop = resources.first[each]; hop < resources.first[each + 1]; hop++, hops++) {
          touched.add(resources.items[hop]);
          busy[resources.items[hop]] +=
            amount.values[amount.length - 1] / this.capacity[resources.items[hop]];
        }
      }
    }
    starts.push(path.length);
    for (this.squarings of SQUARINGS) {
      meter.spend(3 * hops + 10 * touched.size + 60 * workAt.size);
      this.reprice();
      for (let i = 0; i < workAt.size; i++)
        this.even(path.values, amount.values, starts.values[i], starts.values[i + 1]);
    }
    this.reprice();
    return this.longest;
  }

  private reprice(): void {
    const { touched, busy } = this;
    this.longest = 0;
    for (let i = 0; i < touched.size; i++) this.longest = Math.max(this.longest, busy[touched.at(i)]);
    for (let i = 0; i < touched.size; i++) this.setBusy(touched.at(i), busy[touched.at(i)]);
  }

  private setBusy(resource: number, ticks: number): void {
    let power = (this.busy[resource] = ticks) / this.longest;
    for (let i = 0; i < this.squarings; i++) power *= power;
    this.price[resource] = power / this.capacity[resource];
  }

  private priceOf(path: number): number {
    const { first, items } = this.paths.resources;
    let total = 0;
    for (let hop = first[path]; hop < first[path + 1]; hop++) total += this.price[items[hop]];
    return total;
  }

  /** Moves one site's work from each dearer path to the cheapest, by Newton's step towards equal prices. */
  private even(path: Int32Array, amount: Float64Array, from: number, to: number): void {
    let [cheapest, least] = [from, Infinity];
    for (let i = from; i < to && to - from > 1; i++) {
      const price = this.priceOf(path[i]);
      if (price < least) [cheapest, least] = [i, price];
    }
    for (let i = from; i < to; i++) {
      if (i === cheapest || amount[i] === 0) continue;
      const excess = this.priceOf(path[i]) - this.priceOf(path[cheapest]);
      if (!(excess > 0)) continue;
      const step = excess / (this.slopeOf(path[i]) + this.slopeOf(path[cheapest]));
      const moved = Math.min(amount[i], step, this.reachOf(path[cheapest]));
      amount[i] -= moved;
      amount[cheapest] += moved;
      this.shift(path[i], -moved);
      this.shift(path[cheapest], moved);
    }
  }

  private slopeOf(path: number): number {
    const { first, items } = this.paths.resources;
    let slope = 0;
    for (let hop = first[path]; hop < first[path + 1]; hop++) {
      const load = this.busy[items[hop]] * this.capacity[items[hop]];
      if (load > 0) slope += this.price[items[hop]] / load;
    }
    return slope * (1 << this.squarings);
  }

  /** Newton's step overshoots on an idle path, which looks flat. No resource may become the busiest in one move. */
  private reachOf(path: number): number {
    const { first, items } = this.paths.resources;
    const level = this.longest * (1 + 1 / (1 << this.squarings));
    let reach = Infinity;
    for (let hop = first[path]; hop < first[path + 1]; hop++) {
      reach = Math.min(reach, (level - this.busy[items[hop]]) * this.capacity[items[hop]]);
    }
    return Math.max(0, reach / 2);
  }

  private shift(path: number, amount: number): void {
    const { first, items } = this.paths.resources;
    for (let hop = first[path]; hop < first[path + 1]; hop++) {
      this.setBusy(items[hop], Math.max(0, this.busy[items[hop]] + amount / this.capacity[items[hop]]));
    }
  }
}
