import type { Meter } from '../graph/meter.js';
import type { Bottleneck } from '../models/model.js';
import type { Problem } from '../models/problem.js';
import type { Schedule } from '../schedule/describe-jobs.js';
import { weightedFlowTime } from '../schedule/metrics.js';
import { measureLoads, type Loads } from './bottlenecks/loads.js';
import type { Matroid } from './deadlines/demands.js';
import { matroidOf } from './deadlines/matroid.js';
import { clockFor, type Clock } from './dispatch/clock.js';
import { dispatch, type Policy } from './dispatch/dispatcher.js';
import { priorityKeys, ranksWithinJobs } from './dispatch/keys.js';
import { PathBook } from './dispatch/paths/path-book.js';
import { allStrands, type Strands } from './dispatch/paths/strands.js';

/** A schedule without routes, and its weighted flow time. */
export interface Plan extends Schedule {
  readonly cost: number;
}

/** A problem and what every step of the solver wants to know about it. */
export class Workspace {
  loads: Loads;
  readonly matroid: Matroid | undefined;
  /** On a fabric of paths: those that a plan takes unless it is told otherwise. */
  strands?: Strands;
  private readonly clock: Clock;
  private withinJob: Float64Array;

  constructor(readonly problem: Problem) {
    this.loads = measureLoads(problem, problem.bottlenecks);
    this.withinJob = ranksWithinJobs(problem, this.loads);
    this.matroid = matroidOf(problem);
    this.clock = clockFor(problem);
    const { structure } = problem;
    if (structure.kind === 'paths')
      this.strands = allStrands(problem, new PathBook(problem, structure, structure.paths));
  }

  useBottlenecks(bottlenecks: readonly Bottleneck[]): void {
    this.loads = measureLoads(this.problem, bottlenecks);
    this.withinJob = ranksWithinJobs(this.problem, this.loads);
  }

  /** Runs the jobs in this order of priority. */
  plan(order: Int32Array, meter: Meter, policy: Partial<Policy> = {}): Plan {
    const { problem, loads, clock, strands } = this;
    const key = policy.key ?? priorityKeys(problem, order, this.withinJob);
    const { timetable, completion } = dispatch(
      problem,
      loads.topRate,
      { clock, strands, ...policy, key },
      meter,
    );
    return { timetable, completion, order, cost: weightedFlowTime(problem, completion) };
  }
}
