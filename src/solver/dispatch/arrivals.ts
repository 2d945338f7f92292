import { Heaps } from '../../graph/heaps.js';
import type { Problem } from '../../models/problem.js';
import type { Moments } from './moments.js';

/** Tells when each job is ready, as those that it waits for complete. */
export class Arrivals {
  /** By job. Until it has completed, the tick from which its delay would count. */
  readonly completion: Float64Array;
  private readonly ready: Heaps;
  private readonly pending: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly moments: Moments,
  ) {
    const { jobCount, release, stages } = problem;
    this.completion = release.slice();
    this.ready = Heaps.single(jobCount);
    this.pending = new Int32Array(jobCount);
    for (let job = 0; job < jobCount; job++) {
      if (stages) this.pending[job] = stages.before.first[job + 1] - stages.before.first[job];
      if (this.pending[job] === 0) this.expect(job);
    }
  }

  /** The moment of the next arrival, or Infinity. */
  get nextAt(): number {
    return this.ready.topKey();
  }

  take(): number {
    return this.ready.pop();
  }

  complete(job: number, moment: number): void {
    const { completion, pending } = this;
    completion[job] = this.moments.tickFrom(moment);
    if (!this.problem.stages) return;
    const { first, items } = this.problem.stages.behind;
    for (let at = first[job]; at < first[job + 1]; at++) {
      completion[items[at]] = Math.max(completion[items[at]], completion[job]);
      if (--pending[items[at]] === 0) this.expect(items[at]);
    }
  }

  private expect(job: number): void {
    this.ready.set(job, this.moments.startOf(this.completion[job] + (this.problem.stages?.delay[job] ?? 0)));
  }
}
