import { indices, largest } from '../../graph/arrays.js';
import { NONE } from '../../graph/heaps.js';
import type { Meter } from '../../graph/meter.js';
import { sortedBy } from '../../graph/sorting.js';
import { WorkList } from '../../graph/work-list.js';
import { Timetable } from '../../schedule/timetable.js';
import { listConflicts } from './conflicts.js';
import { breakpoints, IntersectionTooLarge, type Conflict, type Demands } from './demands.js';
import type { Oracle } from './oracle.js';

/** `length` ticks, somewhere in the interval [start, end), that all run one independent set. */
interface Slot {
  readonly start: number;
  readonly end: number;
  length: number;
  readonly demandAtSite: Map<number, number>;
  /** The oracle's answers for this set, by site. */
  circuits: Map<number, number[] | null>;
}

/** Members and remembered circuits over all slots: some 400 MB. */
const MOST_ENTRIES = 8_000_000;
const SCALE_STEP = 16;
/** Fractional demands are met to this share of the largest. */
const PRECISION = 1e-12;

/**
 * Matroid intersection by shortest augmenting paths, on independent sets with multiplicities. Paths first
 * use only long slots, and then ever shorter ones, so their number grows with the logarithm of the sizes.
 */
export class ExchangeGraph {
  private readonly slots: Slot[] = [];
  private readonly byEnd: Int32Array;
  private readonly unmet: Float64Array;
  private readonly grain: number;
  /** The last search: demand d gives way to `displacedBy[d]` in slot `displacedIn[d]`. */
  private readonly reached: WorkList;
  private readonly displacedBy: Int32Array;
  private readonly displacedIn: Slot[] = [];
  private entries = 0;

  constructor(
    private readonly oracle: Oracle,
    private readonly demands: Demands,
    private readonly meter: Meter,
  ) {
    const { amount, end } = demands;
    const wanted = indices(amount.length).filter((demand) => amount[demand] > 0);
    const times = breakpoints(demands, wanted);
    this.byEnd = sortedBy(end, wanted);
    this.unmet = amount.slice();
    const isWhole = amount.every(Number.isInteger) && times.every(Number.isInteger);
    this.grain = isWhole ? 1 : PRECISION * largest(amount);
    this.reached = new WorkList(amount.length);
    this.displacedBy = new Int32Array(amount.length);
    for (let i = 1; i < times.length; i++) {
      const [start, end] = [times[i - 1], times[i]];
      this.slots.push({ start, end, length: end - start, demandAtSite: new Map(), circuits: new Map() });
    }
  }

  maximise(): void {
    const { unmet, grain } = this;
    this.fillGreedily();
    for (let scale = Math.max(grain, largest(unmet)); ; scale = Math.max(grain, scale / SCALE_STEP)) {
      // What a failed search has reached can be of no help to a later one at the same scale.
      const isDeadEnd = new Uint8Array(unmet.length);
      for (const demand of this.byEnd) {
        while (unmet[demand] >= scale && !isDeadEnd[demand]) {
          const opening = this.search([demand], scale, isDeadEnd);
          if (opening) this.augment(demand, opening.demand, opening.slot);
          else for (const other of this.reached.toArray()) isDeadEnd[other] = 1;
        }
      }
      if (scale === grain) return;
    }
  }

  conflicts(most: number): Conflict[] {
    const unmet = Array.from(this.byEnd).filter((demand) => this.unmet[demand] >= this.grain);
    const explored = new Uint8Array(this.unmet.length);
    const explore = (demand: number): number => {
      if (explored[demand]) return 0;
      this.search([demand], this.grain, explored);
      for (const other of this.reached.toArray()) explored[other] = 1;
      return this.reached.size;
    };
    return listConflicts({ unmet, explore, conflictOf: (origins) => this.conflictOf(origins) }, most);
  }

  timetable(): Timetable {
    const timetable = new Timetable();
    let now = 0;
    for (const { start, length, demandAtSite } of this.slots) {
      now = Math.max(now, start);
      for (const demand of demandAtSite.values()) timetable.add(demand, now, now + length, 1);
      now += length;
    }
    return timetable;
  }

  private conflictOf(origins: readonly number[]): Conflict {
    const { site, start, end } = this.demands;
    this.search(origins, this.grain, new Uint8Array(site.length));
    const demands = this.reached.toArray();
    const times = breakpoints(this.demands, Int32Array.from(demands));
    const jams = Array.from(times.subarray(1), (until, i) => {
      const present = demands.filter((demand) => start[demand] <= times[i] && until <= end[demand]);
      this.meter.spend(20 * demands.length);
      return { start: times[i], end: until, sites: [...new Set(present.map((demand) => site[demand]))] };
    });
    return { demands, shortfall: demands.reduce((all, demand) => all + this.unmet[demand], 0), jams };
  }

  /** Earliest deadline first, which often leaves nothing to augment. */
  private fillGreedily(): void {
    const { oracle, meter, unmet, slots } = this;
    const { site, start, end } = this.demands;
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index];
      const chosen: number[] = [];
      oracle.hold([], meter);
      meter.spend(2 * this.byEnd.length);
      for (const demand of this.byEnd) {
        const isPresent =
          unmet[demand] >= this.grain && start[demand] <= slot.start && slot.end <= end[demand];
        if (isPresent && oracle.tryToAdd(site[demand], meter)) chosen.push(demand);
      }
      const length = chosen.reduce((least, demand) => Math.min(least, unmet[demand]), slot.length);
      this.shorten(slot, length);
      this.count(chosen.length);
      for (const demand of chosen) {
        slot.demandAtSite.set(site[demand], demand);
        unmet[demand] -= length;
      }
    }
  }

  /** A breadth-first search for a slot with room. A layer goes slot by slot, to spare the oracle. */
  private search(
    origins: readonly number[],
    scale: number,
    isDeadEnd: Uint8Array,
  ): { demand: number; slot: Slot } | undefined {
    const { reached } = this;
    const { site, start, end } = this.demands;
    reached.clear();
    for (const origin of origins) reached.add(origin);
    for (let from = 0, to = reached.size; from < to; [from, to] = [to, reached.size]) {
      this.meter.spend(8 * this.slots.length * (to - from));
      for (const slot of this.slots) {
        if (slot.length < scale) continue;
        let isHeld = false;
        for (let i = from; i < to; i++) {
          const demand = reached.at(i);
          if (slot.start < start[demand] || end[demand] < slot.end) continue;
          let circuit = slot.circuits.get(site[demand]);
          if (circuit === undefined) {
            if (!isHeld) this.oracle.hold(slot.demandAtSite.keys(), this.meter);
            isHeld = true;
            slot.circuits.set(site[demand], (circuit = this.oracle.circuit(site[demand], this.meter)));
            this.count(2 + (circuit?.length ?? 0) / 4);
          }
          if (circuit === null) return { demand, slot };
          this.meter.spend(20 * circuit.length);
          for (const member of circuit) {
            const rival = slot.demandAtSite.get(member) ?? NONE;
            if (reached.has(rival) || isDeadEnd[rival]) continue;
            reached.add(rival);
            this.displacedBy[rival] = demand;
            this.displacedIn[rival] = slot;
          }
        }
      }
    }
    return undefined;
  }

  /** On a shortest path, all the exchanges in one slot can be made together and keep it independent. */
  private augment(origin: number, last: number, opening: Slot): void {
    const { site } = this.demands;
    const moves = [{ slot: opening, entering: last }];
    const leavers: number[] = [];
    for (let demand = last; demand !== origin; demand = this.displacedBy[demand]) {
      moves.push({ slot: this.displacedIn[demand], entering: this.displacedBy[demand] });
      leavers.push(demand);
    }
    const length = moves.reduce((least, { slot }) => Math.min(least, slot.length), this.unmet[origin]);
    for (const { slot } of moves) this.shorten(slot, length);
    for (const demand of leavers) this.displacedIn[demand].demandAtSite.delete(site[demand]);
    for (const { slot, entering } of moves) slot.demandAtSite.set(site[entering], entering);
    this.unmet[origin] -= length;
  }

  /** Readies the first `length` ticks of a slot for a change. The rest becomes a slot of its own. */
  private shorten(slot: Slot, length: number): void {
    if (length < slot.length) {
      const rest = { ...slot, length: slot.length - length, demandAtSite: new Map(slot.demandAtSite) };
      this.slots.splice(this.slots.indexOf(slot) + 1, 0, rest);
      this.meter.spend(this.slots.length + 50 * rest.demandAtSite.size);
      this.count(10 + rest.demandAtSite.size);
      slot.length = length;
    }
    slot.circuits = new Map();
  }

  private count(entries: number): void {
    if ((this.entries += entries) <= MOST_ENTRIES) return;
    // Circuits can be asked for again, so they go first.
    for (const slot of this.slots) slot.circuits.clear();
    this.entries = this.slots.reduce((all, slot) => all + 10 + slot.demandAtSite.size, 0);
    if (this.entries > MOST_ENTRIES / 2) throw new IntersectionTooLarge();
  }
}
