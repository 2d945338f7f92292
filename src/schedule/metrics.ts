import type { Jobs } from '../instance/jobs.js';
import type { Certificate, Metrics } from '../instance/types.js';

/** Σ weight × `valueOf(job)`, with Kahan's compensation, so that it is right to the last digit or two. */
export function weightedSum({ weight }: Jobs, valueOf: (job: number) => number): number {
  let total = 0;
  let lost = 0;
  for (let job = 0; job < weight.length; job++) {
    const term = weight[job] * valueOf(job) - lost;
    const next = total + term;
    lost = next - total - term;
    total = next;
  }
  return total;
}

export function weightedFlowTime(jobs: Jobs, completion: Float64Array): number {
  return weightedSum(jobs, (job) => completion[job] - jobs.release[job]);
}

/** Costs and bounds both convert this way, so rounding cannot change which is larger. */
export function toCompletionTime(jobs: Jobs, flowTime: number): number {
  return flowTime + weightedSum(jobs, (job) => jobs.release[job]);
}

export function metricsOf(jobs: Jobs, completion: Float64Array): Metrics {
  const flowTime = weightedFlowTime(jobs, completion);
  return {
    weightedCompletionTime: toCompletionTime(jobs, flowTime),
    weightedFlowTime: flowTime,
    makespan: completion.reduce((latest, time) => Math.max(latest, time), 0),
  };
}

/** A lower bound in both measures. Where sums are not exact, it is taken down by the most that they can be off. */
export function describeBound(
  jobs: Jobs,
): (flowTime: number) => Pick<Certificate, 'lowerBound' | 'flowTimeLowerBound'> {
  const isWhole = jobs.weight.every(Number.isInteger);
  const releaseCost = toCompletionTime(jobs, 0);
  const safely = (value: number): number =>
    isWhole && value <= Number.MAX_SAFE_INTEGER ? value : value * (1 - 4 * Number.EPSILON);
  return (flowTime) => ({ lowerBound: safely(flowTime + releaseCost), flowTimeLowerBound: safely(flowTime) });
}
