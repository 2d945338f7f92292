import { floatColumn, intColumn, largest, lookUp, pick } from '../graph/arrays.js';
import { groupBy } from '../graph/groups.js';
import { Heaps } from '../graph/heaps.js';
import { sortedBy } from '../graph/sorting.js';
import type { Ways } from '../schedule/ways.js';

/**
 * Flows with the same way, top rate and class always run at the same rate. So they are kept as one herd, which counts the
 * work that each member has been served, and knows at which count each will be done. Herds are numbered by class.
 */
export class Herds {
  readonly way: Int32Array;
  readonly topRate: Float64Array;
  readonly classOf: Int32Array;
  readonly served: Float64Array;
  /** By herd: how many of its flows are running, and the count at which the first is done. */
  readonly size: Int32Array;
  readonly nextDone: Float64Array;
  /** By herd: its running flows, each by its place in `tasks`. */
  private readonly members: Heaps;
  private readonly herdOf: Int32Array;
  private readonly doneAt: Float64Array;
  private readonly busyHerds: Int32Array;
  private busyCount = 0;
  private readonly isListed: Uint8Array;
  private isSorted = true;

  /** `maxRate` and `classOf` are by task. */
  constructor(
    readonly tasks: Int32Array,
    { wayOfTask, resources }: Ways,
    maxRate: Float64Array,
    classOf: Int32Array,
  ) {
    const [wayOf, classOfFlow] = [lookUp(wayOfTask, tasks), lookUp(classOf, tasks)];
    const rateOf = pick(maxRate, tasks);
    const byRate = rateOf.every((rate) => rate === rateOf[0]) ? undefined : sortedBy(rateOf);
    const byWay = groupBy(wayOf, resources.first.length, byRate).items;
    const [ways, rates, classes] = [intColumn(), floatColumn(), intColumn()];
    this.herdOf = new Int32Array(tasks.length);
    let last = -1;
    for (const flow of groupBy(classOfFlow, largest(classOfFlow) + 1, byWay).items) {
      if (
        wayOf[flow] !== wayOf[last] ||
        rateOf[flow] !== rateOf[last] ||
        classOfFlow[flow] !== classOfFlow[last]
      ) {
        ways.push(wayOf[flow]);
        rates.push(rateOf[flow]);
        classes.push(classOfFlow[flow]);
      }
      this.herdOf[(last = flow)] = ways.length - 1;
    }
    [this.way, this.topRate, this.classOf] = [ways.view(), rates.view(), classes.view()];
    this.served = new Float64Array(ways.length);
    this.size = new Int32Array(ways.length);
    this.nextDone = new Float64Array(ways.length);
    this.members = new Heaps(this.herdOf, ways.length);
    this.doneAt = new Float64Array(tasks.length);
    this.busyHerds = new Int32Array(ways.length);
    this.isListed = new Uint8Array(ways.length);
  }

  start(flow: number, work: number): void {
    const herd = this.herdOf[flow];
    if (!this.isListed[herd]) {
      this.busyHerds[this.busyCount++] = herd;
      this.isListed[herd] = 1;
      this.isSorted = false;
      this.served[herd] = 0;
    }
    this.members.set(flow, (this.doneAt[flow] = this.served[herd] + work));
    this.recount(herd);
  }

  /** Takes out the flow that is done first, and returns its task. */
  finish(herd: number): number {
    const flow = this.members.pop(herd);
    this.recount(herd);
    return this.tasks[flow];
  }

  /** Undefined if the flow is not running. */
  workLeft(flow: number): number | undefined {
    return this.members.has(flow) ? this.doneAt[flow] - this.served[this.herdOf[flow]] : undefined;
  }

  /** The herds that have running flows, in their order. */
  busy(): Int32Array {
    const { busyHerds, size } = this;
    let kept = 0;
    for (let i = 0; i < this.busyCount; i++) {
      if (size[busyHerds[i]] > 0) busyHerds[kept++] = busyHerds[i];
      else this.isListed[busyHerds[i]] = 0;
    }
    const busy = busyHerds.subarray(0, (this.busyCount = kept));
    if (!this.isSorted) busy.sort();
    this.isSorted = true;
    return busy;
  }

  /** Each sharing reads these for all herds, which in the heaps would miss the cache. */
  private recount(herd: number): void {
    this.size[herd] = this.members.size(herd);
    this.nextDone[herd] = this.members.topKey(herd);
  }
}
