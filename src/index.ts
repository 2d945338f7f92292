import { convert as convertFile, type Conversion } from './formats/convert.js';
import { CoflowError, quote } from './instance/errors.js';
import type { WithUnits } from './instance/physical.js';
import type * as Api from './instance/types.js';
import { compare as compareAlgorithms, type Comparison } from './operations/compare.js';
import { feasibility as decideFeasibility } from './operations/feasibility.js';
import { lowerBound as findLowerBound } from './operations/lower-bound.js';
import { schedule as findSchedule } from './operations/schedule.js';
import { verify as verifySchedule } from './operations/verify.js';

export { CoflowError };
export type {
  ConvertSettings,
  FeasibilityAnswer,
  LowerBoundAnswer,
  Options,
  Progress,
  ScheduleAnswer,
  Units,
  VerifyAnswer,
} from './instance/types.js';
export type { Comparison, Conversion, WithUnits };

/** A request of the HTTP API, or the same over the caller's own matroid. */
type OrCustom<Request extends Api.Instance> =
  | Request
  | (Omit<Request, 'model' | 'jobs'> & {
      model: Api.CustomModel;
      jobs: (Omit<Request['jobs'][number], 'tasks'> & { tasks: Api.CustomTask[] })[];
    });

export type Instance = OrCustom<Api.Instance>;
export type FeasibilityRequest = OrCustom<Api.FeasibilityRequest>;
export type VerifyRequest = OrCustom<Api.VerifyRequest>;

interface Hooks {
  /** Called with each better cost or bound. */
  onProgress?: (progress: Api.Progress) => void;
}

function checked({ onProgress, ...others }: Hooks = {}): Hooks {
  const [stray] = Object.keys(others);
  if (stray === undefined) return { onProgress };
  throw new CoflowError(
    'invalid-request',
    `Unknown hook ${quote(stray)}. Options belong in the instance, under "options".`,
  );
}

// All of these work on the calling thread, and reject with a CoflowError for a fault in their input.

/** A schedule, and a proof of how close to the optimum it is. */
export async function schedule(instance: WithUnits<Instance>, hooks?: Hooks): Promise<Api.ScheduleAnswer> {
  return findSchedule(instance, checked(hooks));
}

/** A bound that the optimum is never below. */
export function lowerBound(instance: WithUnits<Instance>): Promise<Api.LowerBoundAnswer> {
  return findLowerBound(instance);
}

/** Whether all deadlines can be met, with a schedule or the conflict. */
export function feasibility(request: WithUnits<FeasibilityRequest>): Promise<Api.FeasibilityAnswer> {
  return Promise.resolve(request).then(decideFeasibility);
}

/** Whether a schedule from anywhere is valid. */
export function verify(request: WithUnits<VerifyRequest>): Promise<Api.VerifyAnswer> {
  return Promise.resolve(request).then(verifySchedule);
}

/** The content of a trace or a CSV file of flows as an instance. */
export function convert(file: Uint8Array | string, settings?: Api.ConvertSettings): Promise<Conversion> {
  return Promise.resolve().then(() => convertFile(file, settings));
}

/** Every algorithm on one instance. */
export async function compare(instance: WithUnits<Instance>, hooks?: Hooks): Promise<Comparison> {
  return compareAlgorithms(instance, checked(hooks));
}
