import { Heaps } from '../graph/heaps.js';
import { WorkList } from '../graph/work-list.js';
import type { Ways } from '../schedule/ways.js';
import type { Herds } from './herds.js';

/** What is left of a resource below this share is rounding error. */
const DUST = 1e-12;
const RISING = -1;

/** Max-min fair rates within each class, from what the better classes leave. */
export class MaxMin {
  /** By herd: the rate of each of its flows. */
  readonly rate: Float64Array;
  /** The pairs of a busy herd and a resource, in the last sharing. */
  work = 0;
  /** By resource: what is left of it, and the flows of this class that cross it and may still rise. */
  private readonly room: Float64Array;
  private readonly crowd: Float64Array;
  private readonly used: WorkList;
  /** The herds of this class that cross resource r are in `crossing`, from `first[r]` up to `end[r]`. */
  private readonly first: Int32Array;
  private readonly end: Int32Array;
  private readonly crossing: Int32Array;
  /** The resources, and after them the herds' own top rates, by the rate at which they were last seen to fill. */
  private readonly limits: Heaps;

  constructor(
    private readonly ways: Ways,
    private readonly herds: Herds,
  ) {
    const { capacity, resources } = ways;
    this.rate = new Float64Array(herds.way.length);
    this.room = capacity.slice();
    this.crowd = new Float64Array(capacity.length);
    this.used = new WorkList(capacity.length);
    const first = (this.first = new Int32Array(capacity.length + 1));
    for (const way of herds.way) {
      for (let at = resources.first[way]; at < resources.first[way + 1]; at++) {
        first[resources.items[at] + 1]++;
      }
    }
    for (let resource = 0; resource < capacity.length; resource++) first[resource + 1] += first[resource];
    this.end = first.slice();
    this.crossing = new Int32Array(first[capacity.length]);
    this.limits = Heaps.single(capacity.length + herds.way.length);
  }

  share(busy: Int32Array): void {
    const { classOf } = this.herds;
    this.work = 0;
    for (let from = 0, to = 0; from < busy.length; from = to) {
      while (to < busy.length && classOf[busy[to]] === classOf[busy[from]]) to++;
      for (const resource of this.list(busy.subarray(from, to))) {
        this.used.add(resource);
        this.limits.set(resource, this.room[resource] / this.crowd[resource]);
      }
      this.fill();
    }
    while (this.used.size > 0) {
      const resource = this.used.pop();
      this.room[resource] = this.ways.capacity[resource];
    }
  }

  /** Enters the herds of one class that have any room. Returns the resources that they cross. */
  private list(peers: Int32Array): number[] {
    const { rate, room, crowd, first, end, crossing, limits } = this;
    const { share, resources } = this.ways;
    const { first: firstHop, items } = resources;
    const { way, size, topRate } = this.herds;
    const isFirstClass = this.used.size === 0;
    const crossed: number[] = [];
    let work = 0;
    for (let i = 0; i < peers.length; i++) {
      const herd = peers[i];
      const from = firstHop[way[herd]];
      const to = firstHop[way[herd] + 1];
      work += to - from;
      rate[herd] = 0;
      if (!isFirstClass && this.isBlocked(from, to)) continue;
      rate[herd] = RISING;
      for (let at = from; at < to; at++) {
        const resource = items[at];
        if (end[resource] === first[resource]) crossed.push(resource);
        crowd[resource] += size[herd] * share[at];
        crossing[end[resource]++] = herd;
      }
      if (topRate[herd] < Infinity) limits.set(room.length + herd, topRate[herd]);
    }
    this.work += work;
    return crossed;
  }

  private isBlocked(from: number, to: number): boolean {
    const { capacity, resources } = this.ways;
    for (let at = from; at < to; at++) {
      if (this.room[resources.items[at]] <= DUST * capacity[resources.items[at]]) return true;
    }
    return false;
  }

  /** All rates rise together, and each stops at the first limit that it meets. A limit only recedes, so it is checked late. */
  private fill(): void {
    const { room, crowd, first, end, crossing, limits } = this;
    while (limits.size() > 0) {
      const level = limits.topKey();
      const limit = limits.pop();
      if (limit >= room.length) {
        this.fix(Int32Array.of(limit - room.length), level);
      } else if (crowd[limit] > 1e-9 && room[limit] / crowd[limit] > level) {
        limits.set(limit, room[limit] / crowd[limit]);
      } else {
        this.fix(crossing.subarray(first[limit], end[limit]), level);
        end[limit] = first[limit];
        crowd[limit] = 0;
      }
    }
  }

  /** Stops those of the herds that are still rising. */
  private fix(herds: Int32Array, level: number): void {
    const { rate, room, crowd } = this;
    const { share, resources } = this.ways;
    const { first, items } = resources;
    const { way, size } = this.herds;
    for (let i = 0; i < herds.length; i++) {
      const herd = herds[i];
      if (rate[herd] !== RISING) continue;
      rate[herd] = level;
      for (let at = first[way[herd]], to = first[way[herd] + 1]; at < to; at++) {
        const flows = size[herd] * share[at];
        room[items[at]] -= flows * level;
        crowd[items[at]] -= flows;
      }
    }
  }
}
