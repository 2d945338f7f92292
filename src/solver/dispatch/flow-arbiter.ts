import { Heaps, NONE } from '../../graph/heaps.js';
import { LiveFlow } from '../../graph/live-flow.js';
import type { SinkNetwork } from '../../graph/sink-network.js';
import { WorkList } from '../../graph/work-list.js';
import { MatroidArbiter } from './matroid-arbiter.js';
import type { Claims } from './claims.js';

/** The greedy basis of a gammoid, kept as a flow with one sender for each claim. */
export class FlowArbiter extends MatroidArbiter {
  private readonly flow: LiveFlow;
  /** By node: the taps of claims that need more, best first, and those that carry flow, worst first. */
  private readonly waiting: Heaps;
  private readonly running: Heaps;
  private readonly waitingInPart: Int32Array;
  private readonly freedParts: WorkList;

  constructor(
    claims: Claims,
    private readonly network: SinkNetwork,
  ) {
    super(claims);
    const flow = (this.flow = new LiveFlow(network, claims.siteOf));
    this.waiting = new Heaps(flow.nodeOfTap, network.nodeCount);
    this.running = new Heaps(flow.nodeOfTap, network.nodeCount);
    this.waitingInPart = new Int32Array(network.nodeCount);
    this.freedParts = new WorkList(network.nodeCount);
    flow.onChange = (edge, change) => {
      if (edge < flow.arcCount) return;
      claims.grant(flow.senderOfTap[edge - flow.arcCount], change);
      this.rankRunning(edge - flow.arcCount);
    };
  }

  protected takeWork(): number {
    const { work } = this.flow;
    this.flow.work = 0;
    return work;
  }

  protected release(claim: number, amount: number): void {
    this.flow.lower(claim, amount);
    this.freedParts.add(this.partOf(claim));
  }

  protected setWaiting(claim: number, isWaiting: boolean): void {
    const { firstTap } = this.flow;
    const wasWaiting = this.waiting.has(firstTap[claim]);
    if (isWaiting !== wasWaiting) this.waitingInPart[this.partOf(claim)] += isWaiting ? 1 : -1;
    for (let tap = firstTap[claim]; tap < firstTap[claim + 1]; tap++) {
      if (isWaiting) this.waiting.set(tap, this.claims.key[claim]);
      else this.waiting.delete(tap);
      this.rankRunning(tap);
    }
  }

  protected refill(): void {
    const { flow, claims } = this;
    while (this.freedParts.size > 0) {
      const part = this.freedParts.pop();
      while (this.waitingInPart[part] > 0) {
        flow.findOpenNodes(part);
        const tap = this.firstAmongReached(this.waiting);
        if (tap === NONE) break;
        const claim = flow.senderOfTap[tap];
        flow.raise(claim, claims.need(claim));
        if (claims.need(claim) <= 0) this.setWaiting(claim, false);
      }
    }
  }

  protected contend(claim: number): void {
    const { flow, claims } = this;
    for (let need = claims.need(claim); (need -= flow.raise(claim, need)) > 0;) {
      const tap = this.firstAmongReached(this.running);
      if (tap === NONE || claims.key[flow.senderOfTap[tap]] <= claims.key[claim]) return;
      need -= flow.takeOver(tap, need);
      this.setWaiting(flow.senderOfTap[tap], true);
    }
  }

  private firstAmongReached(taps: Heaps): number {
    const { reached } = this.flow;
    let best = NONE;
    for (let i = 0; i < reached.size; i++) {
      const node = reached.at(i);
      if (taps.size(node) > 0 && (best === NONE || taps.topKey(node) < taps.topKey(best))) best = node;
    }
    return best === NONE ? NONE : taps.top(best);
  }

  private rankRunning(tap: number): void {
    const { flow, arcCount, senderOfTap } = this.flow;
    if (flow[arcCount + tap] > 0) this.running.set(tap, -this.claims.key[senderOfTap[tap]]);
    else this.running.delete(tap);
  }

  private partOf(claim: number): number {
    return this.network.partOfSource(this.claims.siteOf[claim]);
  }
}
