import { Heaps, NONE } from '../../../graph/heaps.js';
import { WorkList } from '../../../graph/work-list.js';
import { PairQueues } from './pair-queues.js';
import type { PathBook } from './path-book.js';

/**
 * Finds the best path that something waits for and that is open. A path is open if its key is below the threshold of
 * each of its resources. It waits in its bundle for the gates, or else is parked at a hop that was found to block it.
 */
export class WaitingPaths {
  private readonly key: Float64Array;
  private readonly inBundle: Heaps;
  private readonly bundles: PairQueues;
  /** By resource: the hops at which paths are parked. */
  private readonly parked: Heaps;
  private readonly parkedAt: Int32Array;
  private readonly opened: WorkList;
  /** Resources where a path might be open, those with the best keys first. */
  private readonly candidates: Heaps;
  private readonly resourceOfHop: Int32Array;
  private moves = 0;

  constructor(
    private readonly book: PathBook,
    private readonly threshold: Float64Array,
  ) {
    this.resourceOfHop = book.paths.resources.items;
    this.key = new Float64Array(book.pathCount).fill(Infinity);
    this.inBundle = new Heaps(book.bundleOfPath, book.gates.length / 2);
    this.bundles = new PairQueues(book.gates, threshold.length);
    this.parked = new Heaps(this.resourceOfHop, threshold.length);
    this.parkedAt = new Int32Array(book.pathCount).fill(NONE);
    this.opened = new WorkList(threshold.length);
    this.candidates = Heaps.single(threshold.length);
  }

  /** Infinity means that nothing waits for the path. */
  set(path: number, key: number): void {
    const before = this.key[path];
    if (key === before) return;
    this.key[path] = key;
    const hop = this.parkedAt[path];
    if (hop === NONE) this.queue(path, key, key < before);
    else if (key === Infinity) this.unpark(path);
    else {
      this.parked.set(hop, key);
      if (key < before) this.opened.add(this.resourceOfHop[hop]);
    }
  }

  /** Notes that the resource's threshold has risen. */
  open(resource: number): void {
    this.opened.add(resource);
  }

  /** An open path, the best ones first, or NONE. */
  next(): number {
    const { opened, candidates, threshold, bundles, parked, inBundle } = this;
    for (;;) {
      while (opened.size > 0) {
        const resource = opened.pop();
        const key = Math.min(bundles.leastKey(resource), parked.topKey(resource));
        if (key < threshold[resource]) candidates.set(resource, key);
      }
      const hope = candidates.topKey();
      const resource = candidates.pop();
      if (resource === NONE) return NONE;
      if (hope >= threshold[resource]) continue;
      const bundle = bundles.findBest(resource, threshold);
      let path = bundle === NONE ? NONE : this.firstOpen(bundle);
      const limit = Math.min(threshold[resource], bundle === NONE ? Infinity : inBundle.topKey(bundle));
      while (parked.topKey(resource) < limit) {
        const waking = this.book.pathOfHop[parked.top(resource)];
        const blocker = this.blockerOf(waking);
        if (blocker !== NONE) this.park(waking, blocker);
        else {
          path = waking;
          break;
        }
      }
      // Whatever else is open here is no better than that path.
      if (path !== NONE) {
        candidates.set(resource, this.key[path]);
        return path;
      }
      if (bundle !== NONE) opened.add(resource);
    }
  }

  /** The work done since the last call. */
  takeWork(): number {
    const work = this.bundles.work + 120 * this.moves;
    this.bundles.work = this.moves = 0;
    return work;
  }

  /** The best path of a bundle whose gates are open, unless it is blocked elsewhere. Then it is parked. */
  private firstOpen(bundle: number): number {
    const { inBundle, threshold } = this;
    const { gates } = this.book;
    const limit = Math.min(threshold[gates[2 * bundle]], threshold[gates[2 * bundle + 1]]);
    const rank = Math.floor(inBundle.topKey(bundle));
    // Paths of the same job are as good as each other.
    while (inBundle.topKey(bundle) < Math.min(limit, rank + 1)) {
      const path = inBundle.top(bundle);
      const blocker = this.blockerOf(path);
      if (blocker === NONE) return path;
      this.park(path, blocker);
    }
    return NONE;
  }

  /** A hop that blocks the path, or NONE. It is at a gate only if no other blocks it. */
  private blockerOf(path: number): number {
    const { first } = this.book.paths.resources;
    const { gates, bundleOfPath } = this.book;
    const { threshold, resourceOfHop } = this;
    let blocker = NONE;
    for (let hop = first[path]; hop < first[path + 1]; hop++) {
      if (this.key[path] < threshold[resourceOfHop[hop]]) continue;
      if (!isGate(gates, bundleOfPath[path], resourceOfHop[hop])) return hop;
      blocker = hop;
    }
    return blocker;
  }

  private park(path: number, hop: number): void {
    const { gates, bundleOfPath } = this.book;
    this.moves++;
    if (this.parkedAt[path] === NONE) this.queue(path, Infinity, false);
    else this.unpark(path);
    if (isGate(gates, bundleOfPath[path], this.resourceOfHop[hop])) this.queue(path, this.key[path], false);
    else this.parked.set((this.parkedAt[path] = hop), this.key[path]);
  }

  private unpark(path: number): void {
    this.parked.delete(this.parkedAt[path]);
    this.parkedAt[path] = NONE;
  }

  private queue(path: number, key: number, mayBeOpen: boolean): void {
    const { inBundle } = this;
    const { gates, bundleOfPath } = this.book;
    const bundle = bundleOfPath[path];
    if (key < Infinity) inBundle.set(path, key);
    else inBundle.delete(path);
    this.bundles.set(bundle, inBundle.topKey(bundle));
    if (!mayBeOpen) return;
    if (key < Math.min(this.threshold[gates[2 * bundle]], this.threshold[gates[2 * bundle + 1]])) {
      this.opened.add(gates[2 * bundle]);
    }
  }
}

const isGate = (gates: Int32Array, bundle: number, resource: number): boolean =>
  gates[2 * bundle] === resource || gates[2 * bundle + 1] === resource;
