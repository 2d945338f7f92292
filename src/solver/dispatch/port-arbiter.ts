import { Heaps, NONE } from '../../graph/heaps.js';
import type { Meter } from '../../graph/meter.js';
import { WorkList } from '../../graph/work-list.js';
import type { PortStructure } from '../../models/model.js';
import type { Arbiter, Claims } from './claims.js';
import { PortQueues } from './port-queues.js';

/**
 * Sincronia's greedy allocation: a flow runs unless one of its ports is full of flows of its own or better
 * jobs. Flows of one job do not displace each other, which saves a third of the segments at no cost.
 * The ends of claim c are numbered 2c and 2c + 1.
 */
export class PortArbiter implements Arbiter {
  private readonly portOfEnd: Int32Array;
  private readonly spare: Float64Array;
  /** By port: a claim with a lower key can get in. */
  private readonly threshold: Float64Array;
  private readonly waitingAtSite: Heaps;
  private readonly queues: PortQueues;
  /** By port: the ends of running claims, worst first. */
  private readonly running: Heaps;
  private readonly openedPorts: WorkList;
  /** Ports where a claim might start, those with the best waiting claims first. */
  private readonly candidates: Heaps;

  constructor(
    private readonly claims: Claims,
    structure: PortStructure,
  ) {
    const { ends, capacity } = structure;
    this.portOfEnd = new Int32Array(2 * claims.count);
    for (let end = 0; end < 2 * claims.count; end++) {
      this.portOfEnd[end] = ends[2 * claims.siteOf[end >> 1] + (end & 1)];
    }
    this.spare = capacity.slice();
    this.threshold = capacity.map(() => Infinity);
    this.waitingAtSite = new Heaps(claims.siteOf, ends.length / 2);
    this.queues = new PortQueues(structure);
    this.running = new Heaps(this.portOfEnd, capacity.length);
    this.openedPorts = new WorkList(capacity.length);
    this.candidates = Heaps.single(capacity.length);
  }

  update(claim: number): void {
    this.grant(claim, Math.min(0, this.claims.need(claim)));
    this.openedPorts.add(this.portOfEnd[2 * claim]);
    this.openedPorts.add(this.portOfEnd[2 * claim + 1]);
  }

  settle(meter: Meter): void {
    const { openedPorts, candidates, threshold, queues, waitingAtSite } = this;
    for (;;) {
      while (openedPorts.size > 0) {
        const port = openedPorts.pop();
        const key = queues.leastKey(port);
        if (key < threshold[port]) candidates.set(port, key);
      }
      const port = candidates.pop();
      if (port === NONE) return;
      const site = queues.findBest(port, threshold);
      if (site !== NONE) {
        const key = waitingAtSite.topKey(site);
        this.admit(waitingAtSite.top(site));
        // Whatever else could start here is no better than that claim.
        if (key < threshold[port]) candidates.set(port, key);
      }
      const work = queues.work + 100;
      queues.work = 0;
      meter.spend(work);
    }
  }

  private admit(claim: number): void {
    const { portOfEnd } = this;
    const room = Math.min(this.roomAt(portOfEnd[2 * claim]), this.roomAt(portOfEnd[2 * claim + 1]));
    const amount = Math.min(this.claims.need(claim), room);
    for (let end = 2 * claim; end < 2 * claim + 2; end++) {
      if (this.spare[portOfEnd[end]] >= amount) continue;
      const displaced = this.running.top(portOfEnd[end]);
      this.grant(displaced >> 1, -amount);
      this.openedPorts.add(portOfEnd[displaced ^ 1]);
    }
    this.grant(claim, amount);
  }

  /** The port's spare capacity, or else the rate of its worst claim. */
  private roomAt(port: number): number {
    return this.spare[port] > 0 ? this.spare[port] : this.claims.granted[this.running.top(port) >> 1];
  }

  private grant(claim: number, change: number): void {
    const { claims, running, waitingAtSite, spare } = this;
    const site = claims.siteOf[claim];
    claims.grant(claim, change);
    const isWaiting = claims.need(claim) > 0;
    if (isWaiting) waitingAtSite.set(claim, claims.key[claim]);
    else waitingAtSite.delete(claim);
    this.queues.set(site, waitingAtSite.topKey(site));
    for (let end = 2 * claim; end < 2 * claim + 2; end++) {
      const port = this.portOfEnd[end];
      if (claims.granted[claim] > 0) running.set(end, -claims.key[claim]);
      else running.delete(end);
      // The whole part of a key is its job's rank.
      this.threshold[port] = (spare[port] -= change) > 0 ? Infinity : Math.floor(-running.topKey(port));
    }
  }
}
