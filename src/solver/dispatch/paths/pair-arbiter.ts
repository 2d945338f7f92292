import { Heaps, NONE } from '../../../graph/heaps.js';
import type { Meter } from '../../../graph/meter.js';
import { WorkList } from '../../../graph/work-list.js';
import type { Arbiter, Claims } from '../claims.js';
import type { Moments } from '../moments.js';
import type { Logbook } from './logbook.js';
import { PairQueues } from './pair-queues.js';
import type { Strands } from './strands.js';

const WORK_PER_SEARCH = 300;

/**
 * What the PathArbiter does, in little more than half the time, where each task has one path of two resources, as on
 * a switch. The ends of task e are numbered 2e and 2e + 1.
 */
export class PairArbiter implements Arbiter {
  private readonly resourceOfEnd: Int32Array;
  private readonly key: Float64Array;
  private readonly spare: Float64Array;
  /** By resource: a task with a lower key can get in. */
  private readonly threshold: Float64Array;
  private readonly waitingAtSite: Heaps;
  private readonly queues: PairQueues;
  /** By resource: the ends of running tasks, worst first. */
  private readonly running: Heaps;
  private readonly opened: WorkList;
  /** Resources where a task might start, those with the best waiting tasks first. */
  private readonly candidates: Heaps;

  constructor(
    private readonly claims: Claims,
    private readonly strands: Strands,
    moments: Moments,
    private readonly logbook: Logbook,
  ) {
    const { structure, paths } = strands.book;
    const ends = paths.resources.items;
    this.resourceOfEnd = new Int32Array(2 * claims.count);
    for (let end = 0; end < 2 * claims.count; end++) {
      this.resourceOfEnd[end] = ends[2 * claims.siteOf[end >> 1] + (end & 1)];
    }
    this.key = new Float64Array(claims.count);
    this.spare = structure.capacity.map((rate) => moments.perMoment(rate));
    this.threshold = this.spare.map(() => Infinity);
    this.waitingAtSite = new Heaps(claims.siteOf, ends.length / 2);
    this.queues = new PairQueues(ends, this.spare.length);
    this.running = new Heaps(this.resourceOfEnd, this.spare.length);
    this.opened = new WorkList(this.spare.length);
    this.candidates = Heaps.single(this.spare.length);
  }

  get carried(): Float64Array {
    return this.logbook.carried;
  }

  update(task: number): void {
    this.key[task] = this.claims.key[task] + this.strands.setback[this.strands.first[task]];
    this.grant(task, Math.min(0, this.claims.need(task)));
    this.opened.add(this.resourceOfEnd[2 * task]);
    this.opened.add(this.resourceOfEnd[2 * task + 1]);
  }

  settle(meter: Meter): void {
    const { opened, candidates, threshold, queues, waitingAtSite } = this;
    for (;;) {
      while (opened.size > 0) {
        const resource = opened.pop();
        const key = queues.leastKey(resource);
        if (key < threshold[resource]) candidates.set(resource, key);
      }
      const resource = candidates.pop();
      if (resource === NONE) return;
      const site = queues.findBest(resource, threshold);
      if (site !== NONE) {
        const key = waitingAtSite.topKey(site);
        this.admit(waitingAtSite.top(site));
        // Whatever else could start here is no better than that task.
        if (key < threshold[resource]) candidates.set(resource, key);
      }
      const work = queues.work + WORK_PER_SEARCH;
      queues.work = 0;
      meter.spend(work);
    }
  }

  record(task: number): void {
    const { granted, rate, now } = this.claims;
    if (granted[task] !== rate[task]) {
      this.logbook.setRate(task, this.strands.first[task], granted[task], now);
    }
  }

  private admit(task: number): void {
    const { resourceOfEnd } = this;
    const room = Math.min(this.roomAt(resourceOfEnd[2 * task]), this.roomAt(resourceOfEnd[2 * task + 1]));
    const amount = Math.min(this.claims.need(task), room);
    for (let end = 2 * task; end < 2 * task + 2; end++) {
      if (this.spare[resourceOfEnd[end]] >= amount) continue;
      const displaced = this.running.top(resourceOfEnd[end]);
      this.grant(displaced >> 1, -amount);
      this.opened.add(resourceOfEnd[displaced ^ 1]);
    }
    this.grant(task, amount);
  }

  /** The resource's spare capacity, or else the rate of its worst task. */
  private roomAt(resource: number): number {
    return this.spare[resource] > 0
      ? this.spare[resource]
      : this.claims.granted[this.running.top(resource) >> 1];
  }

  private grant(task: number, change: number): void {
    const { claims, running, waitingAtSite, spare } = this;
    const site = claims.siteOf[task];
    claims.grant(task, change);
    if (claims.need(task) > 0) waitingAtSite.set(task, this.key[task]);
    else waitingAtSite.delete(task);
    this.queues.set(site, waitingAtSite.topKey(site));
    for (let end = 2 * task; end < 2 * task + 2; end++) {
      const resource = this.resourceOfEnd[end];
      if (claims.granted[task] > 0) running.set(end, -this.key[task]);
      else running.delete(end);
      this.threshold[resource] =
        (spare[resource] -= change) > 0 ? Infinity : Math.floor(-running.topKey(resource));
    }
  }
}
