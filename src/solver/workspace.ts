import type { Meter } from '../graph/meter.js';
import type { Bottleneck } from '../models/model.js';
import type { Problem } from '../models/problem.js';
import type { Schedule } from '../schedule/describe-jobs.js';
import { weightedFlowTime } from '../schedule/metrics.js';
import { measureLoads, type Loads } from './bottlenecks/loads.js';
import type { Matroid } from './deadlines/demands.js';
import { matroidOf } from './deadlines/matroid.js';
import { dispatch, type Dispatch, type Policy } from './dispatch/dispatcher.js';
import { priorityKeys, ranksWithinJobs } from './dispatch/keys.js';
import { momentsFor, type Moments } from './dispatch/moments.js';
import { PathBook } from './dispatch/paths/path-book.js';
import { allStrands, type Strands } from './dispatch/paths/strands.js';

/** A schedule, its weighted flow time, and the policy that the dispatcher followed. */
export interface Plan extends Schedule, Dispatch {
  readonly cost: number;
  readonly policy: Policy;
}

/** A problem and what every step of the solver wants to know about it. */
export class Workspace {
  loads: Loads;
  /** By task: its place in its job, from 0 up to 1. */
  withinJob: Float64Array;
  readonly matroid: Matroid | undefined;
  /** On a fabric of paths: all that are known. */
  strands?: Strands;
  /** Ranks the strands for an order of the jobs, where some are detours. */
  route?: (order: Int32Array) => Partial<Policy>;
  private readonly moments: Moments;

  constructor(readonly problem: Problem) {
    const { structure } = problem;
    this.loads = measureLoads(problem, problem.bottlenecks);
    this.withinJob = ranksWithinJobs(problem, this.loads);
    this.matroid = matroidOf(problem);
    this.moments = momentsFor(problem);
    if (structure.kind === 'paths')
      this.strands = allStrands(problem, new PathBook(problem, structure, structure.paths));
  }

  useBottlenecks(bottlenecks: readonly Bottleneck[]): void {
    this.loads = measureLoads(this.problem, bottlenecks);
    this.withinJob = ranksWithinJobs(this.problem, this.loads);
  }

  /** Runs the jobs in this order of priority, or by the keys in `wishes`. */
  plan(order: Int32Array, meter: Meter, wishes: Partial<Policy> = {}): Plan {
    const { problem, loads, moments, strands } = this;
    const given = { ...(wishes.key ? {} : this.route?.(order)), ...wishes };
    const policy = {
      moments,
      strands,
      ...given,
      key: given.key ?? priorityKeys(problem, order, this.withinJob),
    };
    const done = dispatch(problem, loads.topRate, policy, meter);
    return { ...done, order, cost: weightedFlowTime(problem, done.completion), policy };
  }
}
