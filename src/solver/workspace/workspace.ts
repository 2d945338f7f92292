import { floats, invert, largest, lookUp, smallest } from '../../graph/arrays.js';
import type { Meter } from '../../graph/meter.js';
import type { Bottleneck } from '../../models/model.js';
import type { Problem } from '../../models/problem.js';
import type { Schedule } from '../../schedule/describe-jobs.js';
import { weightedSum } from '../../schedule/metrics.js';
import { Timetable } from '../../schedule/timetable.js';
import type { Loads } from '../loads/loads.js';
import { dispatch, type Dispatch, type Policy } from '../dispatch/dispatcher.js';
import { byTask, ranksWithinJobs } from '../dispatch/keys.js';
import { momentsFor, type Moments } from '../dispatch/moments.js';
import { PathBook } from '../dispatch/paths/path-book.js';
import { allStrands, type Strands } from '../dispatch/paths/strands.js';
import { WEIGHTLESS, type Score } from './score.js';
import { formQueries, type Queries } from '../stages/queries.js';
import { plainStaging, QueryStaging, type Staging } from '../stages/staging.js';

/** A schedule, its score, and the policy that the dispatcher followed. */
export interface Plan extends Schedule, Dispatch, Score {
  readonly policy: Policy;
  /** `completion` is by job of the workspace's problem, and this by stage. */
  readonly stageCompletion: Float64Array;
  /** By job: the expected flow times that gave the order and the routes, if any did. */
  readonly flow?: Float64Array;
}

/** Ranks the strands for an order of the jobs. `flow` is as in a plan. */
export type RoutingRule = (order: Int32Array, meter: Meter, flow?: Float64Array) => Partial<Policy>;

/** A problem and what every step of the solver wants to know about it. Where it has stages, its jobs are the queries. */
export class Workspace {
  readonly problem: Problem;
  staging: Staging;
  /** By task: its place in its stage, from 0 up to 1. */
  withinJob: Float64Array;
  /** On a fabric of paths: all that are known. */
  strands?: Strands;
  /** Where tasks have a choice of paths. */
  route?: RoutingRule;
  readonly queries?: Queries;
  moments: Moments;
  /** By job: when its flow time starts to count. A query is released when its first work can be ready. */
  private readonly givenRelease: Float64Array;

  constructor(readonly given: Problem) {
    this.queries = given.stages && formQueries(given, given.stages);
    const problem = (this.problem = this.queries?.merged ?? given);
    const { structure } = problem;
    [this.staging, this.withinJob] = this.measure(problem.bottlenecks);
    this.givenRelease = this.staging.ofQueries(this.staging.stages.problem.release);
    this.moments = momentsFor(given);
    if (structure.kind === 'paths') {
      this.strands = allStrands(problem, new PathBook(problem, structure, structure.paths));
    }
  }

  get loads(): Loads {
    return this.staging.queries.loads;
  }

  /** Whether the paper's algorithm applies, and the intersection decides any deadlines. */
  get isExact(): boolean {
    return this.problem.structure.kind !== 'paths' && !this.queries;
  }

  useBottlenecks(bottlenecks: readonly Bottleneck[]): void {
    [this.staging, this.withinJob] = this.measure(bottlenecks);
  }

  /** By task: the rank of its stage in this order, and its place there. */
  keysFor(order: Int32Array): Float64Array {
    const { rankOfStage } = this.staging.rank(order);
    const { jobOf } = this.staging.stages.problem;
    return floats(jobOf.length, (task) => rankOfStage[jobOf[task]] + this.withinJob[task]);
  }

  /** By task: when it must end for the jobs to be complete at these times. */
  targetsFor(due: Float64Array): Float64Array {
    return byTask(this.staging.stages.problem, this.staging.dueOfStages(due));
  }

  /** Runs the jobs in this order of priority, or by the keys in `wishes`. */
  plan(order: Int32Array, meter: Meter, wishes: Partial<Policy> = {}): Plan {
    const { staging, moments, strands } = this;
    const given = { ...(wishes.key ? {} : this.route?.(order, meter)), ...wishes };
    const policy = { moments, strands, ...given, key: given.key ?? this.keysFor(order) };
    const done = dispatch(staging.stages.problem, this.loads.topRate, policy, meter);
    const completion = staging.ofQueries(done.completion);
    return {
      ...done,
      ...this.score(completion),
      completion,
      stageCompletion: done.completion,
      order,
      policy,
    };
  }

  score(completion: Float64Array): Score {
    const { problem } = this;
    const { deadline } = problem;
    const cost = weightedSum(problem, (job) => completion[job] - this.givenRelease[job]);
    if (!deadline) return { met: 0, missed: 0, cost };
    const isLate = (job: number): boolean => completion[job] > deadline[job];
    const met = weightedSum(problem, (job) => (deadline[job] < Infinity && !isLate(job) ? 1 : 0));
    const missed = weightedSum(problem, (job) => (isLate(job) ? 1 : 0));
    // Where it can be decided whether all deadlines can be met, that includes those of no weight.
    const missesAny = this.isExact && completion.some((_, job) => isLate(job));
    return { met, missed: missed || (missesAny ? WEIGHTLESS : 0), cost };
  }

  /** The cost of these flow times, which count from the problem's releases. */
  costOf(flowOf: (job: number) => number): number {
    const { problem, givenRelease } = this;
    return weightedSum(problem, (job) => problem.release[job] - givenRelease[job] + flowOf(job));
  }

  /** By job: when it is complete, with these flow times. */
  endsOf(flow: Float64Array): Float64Array {
    return flow.map((ticks, job) => this.problem.release[job] + ticks);
  }

  /** By job: the flow times of these completions. */
  flowsOf(completion: Float64Array): Float64Array {
    return completion.map((time, job) => time - this.problem.release[job]);
  }

  /** By job: its deadline if the plan meets it, and otherwise Infinity. So is one that a plan twice as long would meet. */
  keptDeadlines({ completion }: Plan): Float64Array {
    const { deadline, release } = this.problem;
    const reach = 2 * largest(completion) - smallest(release);
    return completion.map((time, job) =>
      deadline && time <= deadline[job] && deadline[job] <= reach ? deadline[job] : Infinity,
    );
  }

  /** A bound on Σ weight × such flow times as one on the cost, less the most that rounding can add. */
  boundOnCost(bound: number): number {
    if (!this.queries) return bound;
    const { problem, givenRelease } = this;
    const reach =
      Math.abs(bound) + weightedSum(problem, (job) => Math.abs(problem.release[job] - givenRelease[job]));
    return Math.max(0, bound + this.costOf(() => 0) - 8 * Number.EPSILON * reach);
  }

  /** The plan as a schedule of the jobs that were given. */
  scheduleOf(plan: Plan): Schedule {
    const { queries, staging } = this;
    if (!queries) return plan;
    return {
      timetable: new Timetable(plan.timetable.length).addAll(plan.timetable, queries.givenTask),
      completion: staging.asGiven(plan.stageCompletion),
      order: lookUp(queries.givenJob, invert(staging.rank(plan.order).rankOfStage)),
    };
  }

  private measure(bottlenecks: readonly Bottleneck[]): [Staging, Float64Array] {
    const staging = this.queries
      ? new QueryStaging(this.queries, bottlenecks)
      : plainStaging(this.problem, bottlenecks);
    return [staging, ranksWithinJobs(staging.stages.problem, staging.stages.loads)];
  }
}
