import type { Job } from '../instance/types.js';

/** What comes before a job's work may start. */
export interface Wait {
  readonly release: number;
  /** The job in `after` that completed last, if that was after the release. */
  readonly awaited?: number;
  /** The release, or the completion of `awaited`. The delay runs from here. */
  readonly delayFrom: number;
  readonly ready: number;
}

/**
 * Each job's wait in a given schedule, where `endOf(job)` is the end of its work. It is for those who read a
 * schedule: the solver keeps its own account. The stages must be free of cycles and of unknown ids.
 */
export function waitsOf(jobs: readonly Job[], endOf: (job: number) => number): Wait[] {
  const hasStages = jobs.some(({ after }) => after?.length);
  const indexOf = new Map(hasStages ? jobs.map(({ id }, job) => [String(id), job]) : []);
  const waits = new Array<Wait>(jobs.length);
  const completion = new Float64Array(jobs.length).fill(NaN);
  const isOpen = (job: number): boolean => Number.isNaN(completion[job]);

  // A stack of our own, since a chain of stages may be deeper than the call stack.
  const stack = jobs.map((_, job) => job).reverse();
  const isEntered = new Uint8Array(jobs.length);
  for (let job = stack.pop(); job !== undefined; job = stack.pop()) {
    if (!isOpen(job)) continue;
    const { release = 0, delay = 0, after = [] } = jobs[job];
    const earlier = after.flatMap((id) => indexOf.get(String(id)) ?? []);
    if (!isEntered[job] && earlier.some(isOpen)) {
      isEntered[job] = 1;
      stack.push(job);
      for (const other of earlier) stack.push(other);
      continue;
    }
    let [delayFrom, awaited]: [number, number?] = [release];
    for (const other of earlier) {
      if (completion[other] > delayFrom) [delayFrom, awaited] = [completion[other], other];
    }
    waits[job] = { release, awaited, delayFrom, ready: delayFrom + delay };
    completion[job] = Math.max(delayFrom + delay, endOf(job));
  }
  return waits;
}
