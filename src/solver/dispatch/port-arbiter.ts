import { Heaps, NONE } from '../../graph/heaps.js';
import type { Meter } from '../../graph/meter.js';
import { WorkList } from '../../graph/work-list.js';
import type { PortStructure } from '../../models/model.js';
import type { Arbiter, Claims } from './claims.js';

/**
 * Sincronia's greedy allocation: a flow runs unless one of its ports is full of better flows. The ends of
 * site s are numbered 2s and 2s + 1, and those of claim c 2c and 2c + 1.
 */
export class PortArbiter implements Arbiter {
  private readonly portOfSiteEnd: Int32Array;
  private readonly portOfClaimEnd: Int32Array;
  private readonly spare: Float64Array;
  /** By port: a claim with a lower key can get in. */
  private readonly threshold: Float64Array;
  private readonly waitingAtSite: Heaps;
  /** By port: site ends with waiting claims, best first, and the ends of running claims, worst first. */
  private readonly waiting: Heaps;
  private readonly running: Heaps;
  private readonly changedPorts: WorkList;
  /** Ports by the key of their best offer, which is a site end. */
  private readonly offers: Heaps;
  private readonly offerOf: Int32Array;
  private work = 0;

  constructor(
    private readonly claims: Claims,
    { ends, capacity }: PortStructure,
  ) {
    this.portOfSiteEnd = ends;
    this.portOfClaimEnd = new Int32Array(2 * claims.count).map((_, end) => ends[2 * claims.siteOf[end >> 1] + (end & 1)]);
    this.spare = capacity.slice();
    this.threshold = capacity.map(() => Infinity);
    this.waitingAtSite = new Heaps(claims.siteOf, ends.length / 2);
    this.waiting = new Heaps(ends, capacity.length);
    this.running = new Heaps(this.portOfClaimEnd, capacity.length);
    this.changedPorts = new WorkList(capacity.length);
    this.offers = Heaps.single(capacity.length);
    this.offerOf = new Int32Array(capacity.length);
  }

  update(claim: number): void {
    this.grant(claim, Math.min(0, this.claims.need(claim)));
  }

  settle(meter: Meter): void {
    const { changedPorts, offers, offerOf, waitingAtSite } = this;
    for (;;) {
      while (changedPorts.size > 0) this.findOffer(changedPorts.pop());
      meter.spend(this.work);
      this.work = 0;
      const key = offers.topKey();
      const port = offers.pop();
      if (port === NONE) return;
      const site = offerOf[port] >> 1;
      const stillStands = waitingAtSite.topKey(site) === key && this.getsInAcross(offerOf[port], key);
      if (stillStands && key < this.threshold[port]) this.admit(waitingAtSite.top(site));
      changedPorts.add(port);
    }
  }

  private readonly getsInAcross = (siteEnd: number, key: number): boolean => {
    this.work += 8;
    return key < this.threshold[this.portOfSiteEnd[siteEnd ^ 1]];
  };

  private findOffer(port: number): void {
    const siteEnd = this.waiting.findFirst(port, this.threshold[port], this.getsInAcross);
    this.offerOf[port] = siteEnd;
    if (siteEnd === NONE) this.offers.delete(port);
    else this.offers.set(port, this.waitingAtSite.topKey(siteEnd >> 1));
  }

  private admit(claim: number): void {
    const sender = this.portOfClaimEnd[2 * claim];
    const receiver = this.portOfClaimEnd[2 * claim + 1];
    const amount = Math.min(this.claims.need(claim), this.roomAt(sender), this.roomAt(receiver));
    if (this.spare[sender] < amount) this.grant(this.running.top(sender) >> 1, -amount);
    if (this.spare[receiver] < amount) this.grant(this.running.top(receiver) >> 1, -amount);
    this.grant(claim, amount);
  }

  /** The port's spare capacity, or else the rate of its worst claim. */
  private roomAt(port: number): number {
    return this.spare[port] > 0 ? this.spare[port] : this.claims.granted[this.running.top(port) >> 1];
  }

  private grant(claim: number, change: number): void {
    const { claims, running, waiting, waitingAtSite, spare } = this;
    const site = claims.siteOf[claim];
    const oldBest = waitingAtSite.topKey(site);
    claims.grant(claim, change);
    if (claims.need(claim) > 0) waitingAtSite.set(claim, claims.key[claim]);
    else waitingAtSite.delete(claim);
    const best = waitingAtSite.topKey(site);
    for (let side = 0; side < 2; side++) {
      const port = this.portOfSiteEnd[2 * site + side];
      if (claims.granted[claim] > 0) running.set(2 * claim + side, -claims.key[claim]);
      else running.delete(2 * claim + side);
      if (best === Infinity) waiting.delete(2 * site + side);
      else if (best !== oldBest) waiting.set(2 * site + side, best);
      this.threshold[port] = (spare[port] -= change) > 0 ? Infinity : -running.topKey(port);
      this.changedPorts.add(port);
    }
    this.work += 150;
  }
}
