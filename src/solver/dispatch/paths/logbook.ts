import { NONE } from '../../../graph/heaps.js';
import type { Timetable } from '../../../schedule/timetable.js';
import type { Moments } from '../moments.js';
import type { Strands } from './strands.js';

/** Writes the strands' rates, which change from moment to moment, as segments of whole ticks. */
export class Logbook {
  /** By strand: the work that it has done. */
  readonly carried: Float64Array;
  private readonly rate: Float64Array;
  private readonly since: Float64Array;
  private readonly lastSegment: Int32Array;

  constructor(
    private readonly strands: Strands,
    private readonly moments: Moments,
    private readonly timetable: Timetable,
  ) {
    this.carried = new Float64Array(strands.path.length);
    this.rate = new Float64Array(strands.path.length);
    this.since = new Float64Array(strands.path.length);
    this.lastSegment = new Int32Array(strands.path.length).fill(NONE);
  }

  hasRun(strand: number): boolean {
    return this.rate[strand] > 0 || this.lastSegment[strand] !== NONE;
  }

  setRate(task: number, strand: number, rate: number, now: number): void {
    if (rate === this.rate[strand]) return;
    if (this.rate[strand] > 0 && this.since[strand] < now) {
      this.addRun(task, strand, this.since[strand], now, this.rate[strand]);
    }
    this.rate[strand] = rate;
    this.since[strand] = now;
  }

  /** A run is at most three segments: the rest of a tick, whole ticks, and the start of a tick. */
  addRun(task: number, strand: number, start: number, end: number, rate: number): void {
    const { moments } = this;
    this.carried[strand] += rate * (end - start);
    const [firstWhole, afterWhole] = [moments.tickFrom(start), moments.tickOf(end)];
    const head = Math.min(end, moments.startOf(firstWhole)) - start;
    if (head > 0) this.write(task, strand, firstWhole - 1, firstWhole, rate * head);
    if (afterWhole < firstWhole) return;
    if (afterWhole > firstWhole) this.write(task, strand, firstWhole, afterWhole, rate * moments.perTick);
    const tail = end - moments.startOf(afterWhole);
    if (tail > 0) this.write(task, strand, afterWhole, afterWhole + 1, rate * tail);
  }

  private write(task: number, strand: number, start: number, end: number, rate: number): void {
    const { timetable } = this;
    const last = this.lastSegment[strand];
    if (last !== NONE && timetable.start.values[last] === start) {
      timetable.rate.values[last] += rate;
      return;
    }
    this.lastSegment[strand] = timetable.length;
    timetable.add(task, start, end, rate);
    const route = this.strands.book.routeOf(this.strands.path[strand]);
    if (route) timetable.routes.push(route);
  }
}
