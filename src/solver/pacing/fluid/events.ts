import {
  distinctSorted,
  firstAtLeast,
  floats,
  indices,
  invert,
  lookUp,
  pick,
} from '../../../graph/arrays.js';
import { sortedBy } from '../../../graph/sorting.js';
import type { Problem } from '../../../models/problem.js';

/** Releases and completions in their sequence. Interval k lies between the places k and k + 1. */
export class Events {
  /** Times count from the first release, so that fractions of a tick survive. */
  readonly origin: number;
  /** By place. Event j is the completion of job j, and the distinct releases are numbered after those. */
  time: Float64Array;
  event: Int32Array;
  /** By job: the places of its two events. */
  readyAt: Int32Array = new Int32Array();
  doneAt: Int32Array = new Int32Array();
  private readonly releaseOf: Int32Array;
  private turns = 0;

  constructor(
    private readonly problem: Problem,
    completion: Float64Array,
  ) {
    const releases = distinctSorted(problem.release);
    this.origin = releases[0];
    this.releaseOf = Int32Array.from(
      problem.release,
      (time) => problem.jobCount + firstAtLeast(releases, time),
    );
    this.time = Float64Array.from([...completion, ...releases], (time) => time - this.origin);
    this.event = indices(this.time.length);
    this.sort();
  }

  /** Puts the events in the order of their times. Two that coincide change places, so that either order gets its chance. */
  sort(): void {
    const places = sortedBy(this.time);
    const [time, event] = ([this.time, this.event] = [pick(this.time, places), lookUp(this.event, places)]);
    const { jobCount } = this.problem;
    for (let place = this.turns++ % 2; place + 1 < time.length; place++) {
      const [first, second] = [event[place], event[place + 1]];
      if (time[place + 1] - time[place] > this.usualLength(place) / 100) continue;
      if (first >= jobCount && (second >= jobCount || this.releaseOf[second] === first)) continue;
      [event[place], event[place + 1]] = [second, first];
      time[place] = time[place + 1] = time[first >= jobCount ? place : place + 1];
      place++;
    }
    const placeOf = invert(event);
    this.doneAt = placeOf.subarray(0, jobCount);
    this.readyAt = lookUp(placeOf, this.releaseOf);
  }

  /** The mean length of the intervals around this one. */
  usualLength(interval: number): number {
    const [from, to] = [Math.max(0, interval - 4), Math.min(this.time.length - 1, interval + 5)];
    return (this.time[to] - this.time[from]) / (to - from);
  }

  /** By interval: the weight of the jobs that are present. */
  waitingWeight(): Float64Array {
    const change = new Float64Array(this.time.length);
    this.problem.weight.forEach((weight, job) => {
      change[this.readyAt[job]] += weight;
      change[this.doneAt[job]] -= weight;
    });
    let waiting = 0;
    return floats(change.length, (interval) => (waiting += change[interval]));
  }
}
