import { pick } from '../../graph/arrays.js';
import { ownersOf, type Groups } from '../../graph/groups.js';
import { Heaps } from '../../graph/heaps.js';
import type { Meter } from '../../graph/meter.js';
import type { Problem } from '../../models/problem.js';
import { Timetable } from '../../schedule/timetable.js';
import { Arrivals } from './arrivals.js';
import { Claims, type Arbiter } from './claims.js';
import type { Moments } from './moments.js';
import { FlowArbiter } from './flow-arbiter.js';
import { OracleArbiter } from './oracle-arbiter.js';
import { Logbook } from './paths/logbook.js';
import { Matching } from './paths/matching.js';
import { PairArbiter } from './paths/pair-arbiter.js';
import { PathArbiter } from './paths/path-arbiter.js';
import type { Strands } from './paths/strands.js';

export interface Policy {
  /** By task, from 0 up to the number of jobs: a lower key goes first. */
  readonly key: Float64Array;
  /** By task. One that would miss it even at its top rate overtakes all tasks that are not as urgent. */
  readonly target?: Float64Array;
  /** A valid schedule whose work is to be done no later than it says. */
  readonly reservations?: Timetable;
  /** On a fabric of paths: which of them each task may take. */
  readonly strands?: Strands;
  readonly moments: Moments;
}

export interface Dispatch extends Pick<Arbiter, 'carried'> {
  readonly timetable: Timetable;
  readonly completion: Float64Array;
}

const WORK_PER_EVENT = 150;

/** Runs the tasks by priority, leaving no room idle. Time jumps from one change of rates to the next. */
export function dispatch(problem: Problem, topRate: Float64Array, policy: Policy, meter: Meter): Dispatch {
  return isMatching(problem, topRate, policy)
    ? match(problem, policy, meter)
    : new Dispatcher(problem, topRate, policy).run(meter);
}

function match(problem: Problem, { key, moments, ...policy }: Policy, meter: Meter): Dispatch {
  const strands = policy.strands as Strands;
  const [timetable, arrivals] = [new Timetable(2 * problem.taskCount), new Arrivals(problem, moments)];
  // Runs of whole ticks without routes are segments as they are.
  const logbook =
    moments.perTick > 1 || strands.book.structure.routing
      ? new Logbook(strands, moments, timetable)
      : undefined;
  new Matching(problem, key, strands, arrivals, (task, start, end) =>
    logbook ? logbook.addRun(task, strands.first[task], start, end, 1) : timetable.add(task, start, end, 1),
  ).run(meter);
  return { timetable, completion: arrivals.completion, carried: pick(problem.size, ownersOf(strands.first)) };
}

/** Whether each task that runs fills both its ports, and the keys are all that counts. */
function isMatching({ size }: Problem, topRate: Float64Array, { strands, moments, target }: Policy): boolean {
  if (!strands?.book.isPairs || strands.limits || target) return false;
  const isOneUnit = (rate: number): boolean => moments.perMoment(rate) === 1;
  return (
    strands.book.structure.capacity.every((rate) => rate === 0 || isOneUnit(rate)) &&
    topRate.every((rate, task) => size[task] === 0 || rate >= moments.perTick)
  );
}

function arbiterFor(
  { structure, siteCount }: Problem,
  { strands, moments }: Policy,
  claims: Claims,
  timetable: Timetable,
): Arbiter {
  switch (structure.kind) {
    case 'flow':
      return new FlowArbiter(claims, timetable, structure.network);
    case 'oracle':
      return new OracleArbiter(claims, timetable, siteCount, structure.emptySet());
    case 'paths': {
      const paths = strands as Strands;
      const Kind = paths.book.isPairs && !paths.limits ? PairArbiter : PathArbiter;
      return new Kind(claims, paths, moments, new Logbook(paths, moments, timetable));
    }
  }
}

class Dispatcher {
  /** This and all times go by the policy's moments. */
  private readonly topRate: Float64Array;
  private readonly claims: Claims;
  private readonly arbiter: Arbiter;
  /** Tasks by the next time at which their claims change. */
  private readonly events: Heaps;
  private readonly timetable: Timetable;
  private readonly arrivals: Arrivals;
  /** By job: its tasks that are ready and have work left. */
  private readonly unfinished: Int32Array;
  private readonly urgentAt?: Float64Array;
  /** `next` is by task: its first reservation that has not ended. */
  private readonly booked?: Groups & { next: Int32Array; table: Timetable };

  constructor(
    private readonly problem: Problem,
    topRate: Float64Array,
    private readonly policy: Policy,
  ) {
    const { taskCount } = problem;
    const { moments } = policy;
    this.topRate = moments.perTick > 1 ? topRate.map((rate) => moments.perMoment(rate)) : topRate;
    this.claims = new Claims(problem, this.topRate, policy.reservations !== undefined);
    this.claims.key.set(policy.key);
    this.timetable = new Timetable(2 * taskCount);
    this.arbiter = arbiterFor(problem, policy, this.claims, this.timetable);
    this.events = Heaps.single(taskCount);
    this.arrivals = new Arrivals(problem, moments);
    this.unfinished = new Int32Array(problem.jobCount);
    if (policy.target) this.urgentAt = new Float64Array(taskCount).fill(Infinity);
    if (policy.reservations) {
      const groups = policy.reservations.byTask(taskCount);
      this.booked = { ...groups, next: groups.first.slice(), table: policy.reservations };
    }
  }

  run(meter: Meter): Dispatch {
    const { claims, events, arrivals } = this;
    meter.spend(40_000 + 20 * (this.policy.strands?.path.length ?? this.problem.siteCount));
    while ((claims.now = Math.min(events.topKey(), arrivals.nextAt)) < Infinity) {
      while (Math.min(events.topKey(), arrivals.nextAt) === claims.now) {
        if (arrivals.nextAt === claims.now) this.admit(arrivals.take(), meter);
        else this.revise(events.pop(), meter);
      }
      this.arbiter.settle(meter);
      while (claims.touched.size > 0) this.commit(claims.touched.pop());
    }
    return { timetable: this.timetable, completion: arrivals.completion, carried: this.arbiter.carried };
  }

  private admit(job: number, meter: Meter): void {
    const { firstTask, size } = this.problem;
    for (let task = firstTask[job]; task < firstTask[job + 1]; task++) {
      if (size[task] === 0) continue;
      this.claims.left[task] = size[task];
      this.unfinished[job]++;
      this.revise(task, meter);
    }
    if (this.unfinished[job] === 0) this.arrivals.complete(job, this.claims.now);
  }

  private revise(task: number, meter: Meter): void {
    const { claims, booked, urgentAt } = this;
    const { jobOf, jobCount, taskCount } = this.problem;
    const left = claims.leftNow(task);
    meter.spend(WORK_PER_EVENT);
    if (left === 0 && --this.unfinished[jobOf[task]] === 0) this.arrivals.complete(jobOf[task], claims.now);
    if (urgentAt && urgentAt[task] <= claims.now) claims.key[task] = this.policy.key[task] - jobCount;
    if (booked) {
      const { first, items, next, table } = booked;
      while (next[task] < first[task + 1] && table.end.values[items[next[task]]] <= claims.now) next[task]++;
      const isDue = next[task] < first[task + 1] && table.start.values[items[next[task]]] <= claims.now;
      claims.reserved[task] = isDue ? Math.min(left, table.rate.values[items[next[task]]]) : 0;
      this.arbiter.update(taskCount + task);
    }
    this.arbiter.update(task);
    claims.touched.add(task);
  }

  /** Records a change of rate, and sets the task's next event. */
  private commit(task: number): void {
    const { claims } = this;
    const { now, since } = claims;
    const left = claims.leftNow(task);
    const rate = claims.grantedTo(task);
    this.arbiter.record(task);
    if (rate !== claims.rate[task]) {
      claims.left[task] = left;
      claims.rate[task] = rate;
      since[task] = now;
    }
    // What is left after the last full tick runs at a lower rate, so that is an event too.
    const slowsAt = rate > 0 ? now + (left - (left % rate)) / rate : Infinity;
    const next =
      left > 0 ? Math.min(slowsAt, this.planUrgency(task, left), this.nextBooking(task)) : Infinity;
    if (next < Infinity) this.events.set(task, next);
    else this.events.delete(task);
  }

  /** The last tick from which the task can still meet its target, if it keeps its present rate until then. */
  private planUrgency(task: number, left: number): number {
    const { urgentAt, claims, topRate } = this;
    if (!urgentAt || !this.policy.target || claims.key[task] < 0) return Infinity;
    const target = this.policy.moments.startOf(this.policy.target[task]);
    const slack = (target - claims.now) * topRate[task] - left;
    const lag = topRate[task] - claims.rate[task];
    return (urgentAt[task] = lag > 0 ? claims.now + Math.max(0, Math.floor(slack / lag)) : Infinity);
  }

  private nextBooking(task: number): number {
    if (!this.booked) return this.arbiter.nextLimit?.(task) ?? Infinity;
    const { first, items, next, table } = this.booked;
    if (next[task] === first[task + 1]) return Infinity;
    const start = table.start.values[items[next[task]]];
    return start > this.claims.now ? start : table.end.values[items[next[task]]];
  }
}
