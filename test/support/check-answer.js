import assert from 'node:assert/strict';
import { verify } from '#dist/operations/verify.js';

export const atMost = (a, b, what) =>
  assert.ok(a <= b + 1e-9 * Math.max(1, Math.abs(b)), `${what}: ${a} > ${b}`);
export const near = (a, b, what) => [atMost(a, b, what), atMost(b, a, what)];

/** Throws unless an answer of /schedule is valid and keeps every promise that it makes about itself. */
export function checkAnswer({ model, jobs, options = {} }, answer) {
  const verdict = verify({ model, jobs, schedule: answer });
  assert.deepEqual(verdict.violations, []);
  for (const [name, value] of Object.entries(verdict.metrics)) near(answer.metrics[name], value, name);
  assert.deepEqual(
    answer.jobs.map(({ priority }) => priority).sort((a, b) => a - b),
    jobs.map((_, i) => i),
  );

  const { flowTimeLowerBound, lowerBound, flowTimeRatio } = answer.certificate;
  const { weightedFlowTime, weightedCompletionTime } = answer.metrics;
  assert.ok(flowTimeLowerBound <= weightedFlowTime && lowerBound <= weightedCompletionTime);
  near(
    flowTimeRatio,
    weightedFlowTime === 0 ? 1 : Math.min(Number.MAX_VALUE, weightedFlowTime / flowTimeLowerBound),
    'flowTimeRatio',
  );
  checkDeadlines(jobs, answer);
  if (answer.status === 'optimal') near(flowTimeRatio, 1, 'the ratio of an optimal schedule');
  if (answer.algorithm !== 'lp-rounding') {
    return assert.ok(answer.jobs.every((job) => !('lpDeadline' in job)));
  }

  const { value, guarantee } = answer.lp;
  assert.ok(answer.jobs.every(({ completion, lpDeadline }) => completion <= lpDeadline));
  atMost(guarantee, 2 * (1 + (options.epsilon ?? 0.1)), 'the guarantee');
  atMost(
    answer.jobs.reduce((sum, job, j) => sum + (jobs[j].weight ?? 1) * job.lpDeadline, 0),
    guarantee * value,
    'the deadlines',
  );
  atMost(value, lowerBound, 'the LP value');
}

function checkDeadlines(jobs, { deadlines, status, jobs: scheduled }) {
  const due = jobs
    .map((job, j) => ({ ...job, ...scheduled[j] }))
    .filter(({ deadline }) => deadline !== undefined);
  if (due.length === 0) return assert.equal(deadlines, undefined);
  const met = due.filter(({ late }) => !late);
  assert.deepEqual([deadlines.met, deadlines.missed], [met.length, due.length - met.length]);
  near(
    deadlines.metWeight,
    met.reduce((sum, { weight = 1 }) => sum + weight, 0),
    'metWeight',
  );
  assert.ok(deadlines.metWeight <= deadlines.mostMetWeight);
  if (status === 'optimal') assert.equal(deadlines.metWeight, deadlines.mostMetWeight);
}

/** The CoflowError that an operation gives, whether it throws or rejects. */
export async function refusalOf(operation) {
  try {
    await operation();
  } catch (error) {
    if (error.name !== 'CoflowError') throw error;
    return error;
  }
  throw new Error('The operation did not refuse.');
}
