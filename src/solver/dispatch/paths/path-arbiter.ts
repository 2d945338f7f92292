import { ownersOf } from '../../../graph/groups.js';
import { Heaps, NONE } from '../../../graph/heaps.js';
import type { Meter } from '../../../graph/meter.js';
import type { Arbiter, Claims } from '../claims.js';
import type { Moments } from '../moments.js';
import type { Logbook } from './logbook.js';
import type { Limits, Strands } from './strands.js';
import { WaitingPaths } from './waiting-paths.js';

const WORK_PER_HOP = 40;
const WORK_PER_STRAND = 40;

/**
 * Sincronia's greedy allocation, on paths of any length: a strand runs unless one of its resources is full of strands of
 * its own or a better rank. A rank is the whole part of a key. So the flows of one job do not displace each other,
 * which saves a third of the segments at no cost.
 */
export class PathArbiter implements Arbiter {
  private readonly taskOf: Int32Array;
  private readonly granted: Float64Array;
  private readonly spare: Float64Array;
  /** By resource: a strand with a lower key can get in. */
  private readonly threshold: Float64Array;
  private readonly waiting: WaitingPaths;
  /** By path: the strands that want more, best first, and those that run, worst first. */
  private readonly waitingOnPath: Heaps;
  private readonly runningOnPath: Heaps;
  /** By resource: the hops of the paths that are in use, worst first. */
  private readonly running: Heaps;
  private readonly isWaiting: Uint8Array;
  /** Where a task may take only one path: its strand, and by resource the unfinished tasks that are bound to it. */
  private readonly chosen?: Int32Array;
  private readonly bound: Int32Array;
  private readonly firstHop: Int32Array;
  private readonly resourceOfHop: Int32Array;
  private readonly stretch: Int32Array;
  private work = 0;

  constructor(
    private readonly claims: Claims,
    private readonly strands: Strands,
    moments: Moments,
    private readonly logbook: Logbook,
  ) {
    const { book, first, path } = strands;
    const { capacity, routing } = book.structure;
    ({ first: this.firstHop, items: this.resourceOfHop } = book.paths.resources);
    this.taskOf = ownersOf(first);
    this.granted = new Float64Array(path.length);
    this.spare = capacity.map((rate) => moments.perMoment(rate));
    this.threshold = capacity.map(() => Infinity);
    this.waiting = new WaitingPaths(book, this.threshold);
    this.waitingOnPath = new Heaps(path, book.pathCount);
    this.runningOnPath = new Heaps(path, book.pathCount);
    this.running = new Heaps(this.resourceOfHop, capacity.length);
    this.isWaiting = new Uint8Array(claims.count);
    if (routing?.allowsSplitting === false && !strands.limits) {
      this.chosen = new Int32Array(claims.count).fill(NONE);
    }
    this.stretch = strands.limits?.first.slice() ?? new Int32Array();
    this.bound = new Int32Array(capacity.length);
  }

  get carried(): Float64Array {
    return this.logbook.carried;
  }

  update(task: number): void {
    const { claims, granted } = this;
    const { first } = this.strands;
    for (let strand = first[task]; strand < first[task + 1]; strand++) {
      if (granted[strand] > 0) this.grant(strand, Math.min(0, this.roomOf(strand)));
    }
    // Longer paths are listed last, and so are the first to go.
    for (let strand = first[task + 1] - 1; strand >= first[task] && claims.need(task) < 0; strand--) {
      if (granted[strand] > 0) this.grant(strand, Math.max(-granted[strand], claims.need(task)));
    }
    this.isWaiting[task] = claims.need(task) > 0 ? 1 : 0;
    this.listStrands(task);
    if (this.chosen && claims.leftNow(task) === 0) this.bind(task, NONE);
  }

  settle(meter: Meter): void {
    const { waiting, waitingOnPath } = this;
    for (let path = waiting.next(); path !== NONE; path = waiting.next()) {
      this.admit(this.leastHarmful(waitingOnPath.top(path)));
      meter.spend(this.takeWork());
    }
    meter.spend(this.takeWork());
  }

  record(task: number): void {
    const { first } = this.strands;
    for (let strand = first[task]; strand < first[task + 1]; strand++) {
      this.logbook.setRate(task, strand, this.granted[strand], this.claims.now);
    }
  }

  nextLimit(task: number): number {
    const { first, limits } = this.strands;
    let next = Infinity;
    for (let strand = first[task]; limits && strand < first[task + 1]; strand++) {
      const stretch = this.stretchOf(strand, limits);
      if (stretch === NONE) continue;
      next = Math.min(
        next,
        limits.start[stretch] > this.claims.now ? limits.start[stretch] : limits.end[stretch],
      );
    }
    return next;
  }

  /** How much more the strand's own limit allows now. */
  private roomOf(strand: number): number {
    const { limits } = this.strands;
    if (!limits) return Infinity;
    const stretch = this.stretchOf(strand, limits);
    const isOpen = stretch !== NONE && limits.start[stretch] <= this.claims.now;
    return (isOpen ? limits.rate[stretch] : 0) - this.granted[strand];
  }

  /** The strand's first stretch that has not ended, or NONE. */
  private stretchOf(strand: number, { first, end }: Limits): number {
    const { stretch } = this;
    while (stretch[strand] < first[strand + 1] && end[stretch[strand]] <= this.claims.now) stretch[strand]++;
    return stretch[strand] < first[strand + 1] ? stretch[strand] : NONE;
  }

  private takeWork(): number {
    const work = this.work + this.waiting.takeWork();
    this.work = 0;
    return work;
  }

  private keyOf(strand: number): number {
    return this.claims.key[this.taskOf[strand]] + this.strands.setback[strand];
  }

  /** Of the task's open strands that rank as this one does, the one that is least in the way of others. */
  private leastHarmful(strand: number): number {
    const { first } = this.strands;
    const task = this.taskOf[strand];
    if (first[task + 1] - first[task] === 1 || (this.chosen && this.chosen[task] !== NONE)) return strand;
    const rank = Math.floor(this.keyOf(strand));
    let [best, least] = [strand, this.harmOf(strand)];
    for (let other = first[task]; other < first[task + 1] && least > 0; other++) {
      const harm =
        Math.floor(this.keyOf(other)) === rank && this.roomOf(other) > 0 ? this.harmOf(other) : Infinity;
      if (harm < least) [best, least] = [other, harm];
    }
    return best;
  }

  /** How many strands it displaces or may meet later. Infinity if it is blocked. */
  private harmOf(strand: number): number {
    const { firstHop, resourceOfHop, threshold, bound } = this;
    const path = this.strands.path[strand];
    const key = this.keyOf(strand);
    let harm = 0;
    for (let hop = firstHop[path]; hop < firstHop[path + 1]; hop++) {
      const resource = resourceOfHop[hop];
      if (key >= threshold[resource]) return Infinity;
      harm += bound[resource] + (threshold[resource] < Infinity ? 1 : 0);
    }
    return harm;
  }

  private admit(strand: number): void {
    const { firstHop, resourceOfHop, spare, granted } = this;
    const task = this.taskOf[strand];
    const path = this.strands.path[strand];
    let amount = Math.min(this.claims.need(task), this.roomOf(strand));
    for (let hop = firstHop[path]; hop < firstHop[path + 1]; hop++) {
      const resource = resourceOfHop[hop];
      amount = Math.min(amount, spare[resource] > 0 ? spare[resource] : granted[this.worstOn(resource)]);
    }
    for (let hop = firstHop[path]; hop < firstHop[path + 1]; hop++) {
      if (spare[resourceOfHop[hop]] >= amount) continue;
      const displaced = this.worstOn(resourceOfHop[hop]);
      const loser = this.taskOf[displaced];
      this.grant(displaced, -amount);
      // A task that has sent nothing yet is free to choose again.
      if (this.chosen && granted[displaced] === 0 && !this.logbook.hasRun(displaced)) this.bind(loser, NONE);
      this.queue(loser);
    }
    this.grant(strand, amount);
    if (this.chosen) this.bind(task, strand);
    this.queue(task);
  }

  private worstOn(resource: number): number {
    return this.runningOnPath.top(this.strands.book.pathOfHop[this.running.top(resource)]);
  }

  private grant(strand: number, change: number): void {
    const { firstHop, resourceOfHop, running, runningOnPath, spare, threshold } = this;
    const path = this.strands.path[strand];
    this.claims.grant(this.taskOf[strand], change);
    if ((this.granted[strand] += change) > 0) runningOnPath.set(strand, -this.keyOf(strand));
    else runningOnPath.delete(strand);
    const worst = runningOnPath.topKey(path);
    this.work += WORK_PER_HOP * (firstHop[path + 1] - firstHop[path]);
    for (let hop = firstHop[path]; hop < firstHop[path + 1]; hop++) {
      const resource = resourceOfHop[hop];
      if (worst < Infinity) running.set(hop, worst);
      else running.delete(hop);
      const before = threshold[resource];
      threshold[resource] =
        (spare[resource] -= change) > 0 ? Infinity : Math.floor(-running.topKey(resource));
      if (threshold[resource] > before) this.waiting.open(resource);
    }
  }

  private bind(task: number, strand: number): void {
    const chosen = this.chosen as Int32Array;
    if (chosen[task] === strand) return;
    const { book, path } = this.strands;
    if (chosen[task] !== NONE) {
      for (const resource of book.resourcesOf(path[chosen[task]])) this.bound[resource]--;
    }
    if (strand !== NONE) for (const resource of book.resourcesOf(path[strand])) this.bound[resource]++;
    chosen[task] = strand;
    this.listStrands(task);
  }

  private queue(task: number): void {
    const isWaiting = this.claims.need(task) > 0 ? 1 : 0;
    if (isWaiting === this.isWaiting[task] && !this.strands.limits) return;
    this.isWaiting[task] = isWaiting;
    this.listStrands(task);
  }

  private listStrands(task: number): void {
    const { waitingOnPath } = this;
    const { first, path, setback } = this.strands;
    const chosen = this.chosen ? this.chosen[task] : NONE;
    this.work += WORK_PER_STRAND * (first[task + 1] - first[task]);
    for (let strand = first[task]; strand < first[task + 1]; strand++) {
      const waits =
        this.isWaiting[task] && setback[strand] < Infinity && (chosen === NONE || chosen === strand);
      if (waits && this.roomOf(strand) > 0) waitingOnPath.set(strand, this.keyOf(strand));
      else if (waitingOnPath.has(strand)) waitingOnPath.delete(strand);
      else continue;
      this.waiting.set(path[strand], waitingOnPath.topKey(path[strand]));
    }
  }
}
