import { floats, invert, largest } from '../../../graph/arrays.js';
import { groupBy } from '../../../graph/groups.js';
import { Heaps, NONE } from '../../../graph/heaps.js';
import type { Meter } from '../../../graph/meter.js';
import type { Problem } from '../../../models/problem.js';
import type { Arrivals } from '../arrivals.js';
import { PairQueues } from './pair-queues.js';
import type { Strands } from './strands.js';

const WORK_PER_SEARCH = 150;
/** Where a seat has each of its fields, which so share a line of the cache. */
const [KEY, LEFT, TASK, JOB, FIELDS] = [0, 1, 2, 3, 4];

/**
 * The dispatcher and its PairArbiter in one, where every port carries one unit in a moment, and so one task at a time.
 * On a large shuffle their time goes to cache misses, a score for each task. This keeps its state by port, and the
 * tasks of each pair of ports side by side in their order: a task's place there is its seat.
 */
export class Matching {
  private readonly ends: Int32Array;
  private readonly firstSeat: Int32Array;
  private readonly seatOf: Int32Array;
  /** The fields of all seats. */
  private readonly seats: Float64Array;
  /** A bit for each seat whose task waits, and by pair the first such seat, or the end of its seats. */
  private readonly waiting: Int32Array;
  private readonly head: Int32Array;
  private readonly queues: PairQueues;
  /** By port: the pair that holds it, or NONE; and the key below which a task can get in. */
  private readonly holder: Int32Array;
  private readonly threshold: Float64Array;
  /** By the first port of a pair that runs: the seat, and since when. */
  private readonly seat: Int32Array;
  private readonly since: Float64Array;
  private readonly finishes: Heaps;
  /** Ports where a task might start, those with the best waiting tasks first. */
  private readonly candidates: Heaps;
  private readonly unfinished: Int32Array;
  private now = 0;

  constructor(
    private readonly problem: Problem,
    key: Float64Array,
    strands: Strands,
    private readonly arrivals: Arrivals,
    private readonly onRun: (task: number, start: number, end: number) => void,
  ) {
    const { taskCount, siteOf, siteCount, size } = problem;
    const portCount = strands.book.structure.capacity.length;
    const keys = floats(taskCount, (task) =>
      size[task] > 0 ? key[task] + strands.setback[strands.first[task]] : 0,
    );
    const byRank = groupBy(new Int32Array(keys), Math.floor(largest(keys)) + 1).items;
    const { first, items } = groupBy(siteOf, siteCount, byRank);
    this.firstSeat = first;
    this.ends = strands.book.paths.resources.items;
    this.seatOf = invert(items);
    const seats = (this.seats = new Float64Array(FIELDS * taskCount));
    for (let task = 0; task < taskCount; task++) {
      const at = FIELDS * this.seatOf[task];
      seats[at + KEY] = keys[task];
      seats[at + LEFT] = size[task];
      seats[at + TASK] = task;
      seats[at + JOB] = problem.jobOf[task];
    }
    this.waiting = new Int32Array(1 + (taskCount >> 5));
    this.head = this.firstSeat.slice(1);
    this.queues = new PairQueues(this.ends, portCount);
    this.holder = new Int32Array(portCount).fill(NONE);
    this.threshold = new Float64Array(portCount).fill(Infinity);
    this.seat = new Int32Array(portCount);
    this.since = new Float64Array(portCount);
    this.finishes = Heaps.single(portCount);
    this.candidates = Heaps.single(portCount);
    this.unfinished = new Int32Array(problem.jobCount);
  }

  run(meter: Meter): void {
    const { finishes, arrivals } = this;
    meter.spend(30_000 + 60 * this.problem.taskCount + 20 * this.problem.siteCount);
    while ((this.now = Math.min(finishes.topKey(), arrivals.nextAt)) < Infinity) {
      while (finishes.topKey() === this.now) this.finish(finishes.top());
      while (arrivals.nextAt === this.now) this.admit(arrivals.take());
      this.settle(meter);
    }
  }

  private admit(job: number): void {
    const { firstTask, size, siteOf } = this.problem;
    for (let task = firstTask[job]; task < firstTask[job + 1]; task++) {
      if (size[task] === 0) continue;
      this.unfinished[job]++;
      if (!this.wait(siteOf[task], this.seatOf[task])) continue;
      this.open(this.ends[2 * siteOf[task]]);
    }
    if (this.unfinished[job] === 0) this.arrivals.complete(job, this.now);
  }

  private finish(port: number): void {
    const pair = this.holder[port];
    const job = this.seats[FIELDS * this.seat[port] + JOB] | 0;
    this.stop(pair);
    this.open(port);
    this.open(this.ends[2 * pair + 1]);
    if (--this.unfinished[job] === 0) this.arrivals.complete(job, this.now);
  }

  private settle(meter: Meter): void {
    const { candidates, queues, threshold } = this;
    while (candidates.size() > 0) {
      const hope = candidates.topKey();
      const port = candidates.pop();
      if (hope >= threshold[port]) continue;
      const pair = queues.findBest(port, threshold);
      if (pair !== NONE) this.start(pair);
      queues.work += WORK_PER_SEARCH;
    }
    const { work } = queues;
    queues.work = 0;
    meter.spend(work);
  }

  private open(port: number): void {
    const key = this.queues.leastKey(port);
    if (key < this.threshold[port]) this.candidates.set(port, key);
  }

  /** Runs the pair's best task, in place of whatever holds its ports. */
  private start(pair: number): void {
    const { ends, holder, threshold, waiting, head } = this;
    const seat = head[pair];
    const end = this.firstSeat[pair + 1];
    waiting[seat >> 5] ^= 1 << seat;
    let word = seat >> 5;
    let bits = waiting[word] & (-1 << seat);
    while (bits === 0 && (word + 1) << 5 < end) bits = waiting[++word];
    head[pair] = bits === 0 ? end : Math.min(end, (word << 5) + 31 - Math.clz32(bits & -bits));
    this.queues.set(pair, head[pair] < end ? this.seats[FIELDS * head[pair] + KEY] : Infinity);

    for (let side = 0; side < 2; side++) {
      const port = ends[2 * pair + side];
      const other = holder[port];
      if (other !== NONE) {
        this.wait(other, this.stop(other));
        this.open(ends[2 * other] + ends[2 * other + 1] - port);
      }
      holder[port] = pair;
      threshold[port] = Math.floor(this.seats[FIELDS * seat + KEY]);
    }
    const port = ends[2 * pair];
    this.seat[port] = seat;
    this.since[port] = this.now;
    this.finishes.set(port, this.now + this.seats[FIELDS * seat + LEFT]);
  }

  /** Frees the pair's ports, and returns the seat that ran. */
  private stop(pair: number): number {
    const { ends, holder, threshold, now } = this;
    const port = ends[2 * pair];
    const seat = this.seat[port];
    const since = this.since[port];
    if (since < now) {
      this.seats[FIELDS * seat + LEFT] -= now - since;
      this.onRun(this.seats[FIELDS * seat + TASK] | 0, since, now);
    }
    holder[port] = holder[ends[2 * pair + 1]] = NONE;
    threshold[port] = threshold[ends[2 * pair + 1]] = Infinity;
    this.finishes.delete(port);
    return seat;
  }

  /** Returns whether the task is now the first at its pair. */
  private wait(pair: number, seat: number): boolean {
    this.waiting[seat >> 5] |= 1 << seat;
    if (seat > this.head[pair]) return false;
    this.queues.set(pair, this.seats[FIELDS * (this.head[pair] = seat) + KEY]);
    return true;
  }
}
