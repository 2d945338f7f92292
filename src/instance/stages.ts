import { intColumn } from '../graph/arrays.js';
import { membersOf, transpose, type Groups } from '../graph/groups.js';
import { quote, refusal } from './errors.js';
import { enforceLimit, LIMITS } from './limits.js';
import type { Names } from './names.js';
import type { Job } from './types.js';

/** What the jobs wait for. A job is ready `delay` ticks after its release and the completion of those `before` it. */
export interface Stages {
  readonly before: Groups;
  readonly behind: Groups;
  readonly delay: Float64Array;
  /** All jobs, each after those that it waits for. */
  readonly sequence: Int32Array;
}

const JOBS_NAMED = 8;

/** Undefined if no job waits for anything. */
export function packStages(jobs: readonly Job[], ids: Names): Stages | undefined {
  if (!jobs.some(({ after = [], delay = 0 }) => after.length > 0 || delay > 0)) return undefined;
  const first = new Int32Array(jobs.length + 1);
  const items = intColumn();
  jobs.forEach(({ id, after = [] }, job) => {
    const known = after.map((name, k) => {
      const other = ids.find(name);
      if (other !== undefined) return other;
      const cause = `Job ${quote(id)} comes after ${quote(name)}, and there is no such job.`;
      throw refusal(
        'unknown-name',
        `/jobs/${job}/after/${k}`,
        `${cause} Correct the id, or leave out a job that is done.`,
      );
    });
    for (const other of new Set(known)) items.push(other);
    first[job + 1] = items.length;
    enforceLimit(
      items.length,
      LIMITS.placements,
      'entries of "after"',
      '/jobs',
      'Let many jobs wait for one without tasks.',
    );
  });
  const stages = stagesOf(
    { first, items: items.view() },
    Float64Array.from(jobs, ({ delay = 0 }) => Math.abs(delay)),
  );
  if (stages.sequence.length < jobs.length) refuseCycle(jobs, stages);
  return stages;
}

/** The sequence leaves out the jobs on a cycle and behind one. */
export function stagesOf(before: Groups, delay: Float64Array): Stages {
  const behind = transpose(before, delay.length);
  const pending = before.first.subarray(1).map((end, job) => end - before.first[job]);
  const sequence = intColumn(delay.length);
  pending.forEach((count, job) => count === 0 && sequence.push(job));
  for (let i = 0; i < sequence.length; i++) {
    for (const next of membersOf(behind, sequence.values[i])) if (--pending[next] === 0) sequence.push(next);
  }
  return { before, behind, delay, sequence: sequence.view() };
}

function refuseCycle(jobs: readonly Job[], { before, sequence }: Stages): never {
  const isFree = new Uint8Array(jobs.length);
  for (const job of sequence) isFree[job] = 1;
  const walk = new Set<number>();
  let job = isFree.indexOf(0);
  for (; !walk.has(job); job = membersOf(before, job).find((other) => !isFree[other]) as number) {
    walk.add(job);
  }
  const cycle = [...walk].slice([...walk].indexOf(job));
  const named = cycle.slice(0, JOBS_NAMED).map((each) => quote(jobs[each].id));
  if (cycle.length > JOBS_NAMED) named.push(`${cycle.length - JOBS_NAMED} more`);
  const cause = `These jobs wait for each other, so none can start: ${[...named, named[0]].join(' after ')}.`;
  throw refusal('cyclic-stages', `/jobs/${job}/after`, `${cause} Remove one of these entries of "after".`);
}
