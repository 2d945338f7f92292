import type { Clock } from '../instance/clock.js';
import { quote } from '../instance/errors.js';
import { scaleOf, type Scale } from '../instance/scale.js';
import type {
  Job,
  Fault,
  Metrics,
  Name,
  ProposedJob,
  ProposedSegment,
  Task,
  Units,
  VerifyAnswer,
  VerifyRequest,
} from '../instance/types.js';
import type { Resource, Rules } from '../models/model.js';
import { MODELS } from '../models/registry.js';
import { findOverloads, peakRate, type Usage } from './overloads.js';
import { waitsOf, type Wait } from './waits.js';

const MOST_VIOLATIONS = 100;

/**
 * Checks a schedule against its instance. It reads both as the API writes them and takes nothing from the
 * solver, so that one mistake cannot pass twice.
 */
export function verifySchedule({ model, jobs, schedule }: VerifyRequest, clock?: Clock): VerifyAnswer {
  const definition = MODELS[model.type];
  const audit = new Audit(jobs, definition.rules(model), definition.defaultMaxRate, clock);
  if (schedule.units) audit.checkUnits(schedule.units);
  const places = new Map<Job, number>();
  audit.pair('job', jobs, schedule.jobs, '/schedule/jobs', (job, _, place) => places.set(job, place));
  const waits = waitsOf(jobs, (j) => {
    const place = places.get(jobs[j]);
    return place === undefined ? 0 : endOfWork(schedule.jobs[place]);
  });
  const metrics: Metrics = { weightedCompletionTime: 0, weightedFlowTime: 0, makespan: 0 };
  jobs.forEach((job, j) => {
    const place = places.get(job);
    if (place === undefined) return;
    const completion = audit.checkJob(job, waits[j], schedule.jobs[place], `/schedule/jobs/${place}`);
    metrics.weightedCompletionTime += (job.weight ?? 1) * completion;
    metrics.weightedFlowTime += (job.weight ?? 1) * (completion - (job.release ?? 0));
    metrics.makespan = Math.max(metrics.makespan, completion);
  });
  audit.checkTicks(schedule.jobs);
  const { violations } = audit;
  return violations.length > 0 ? { valid: false, violations } : { valid: true, violations, metrics };
}

function endOfWork({ tasks }: ProposedJob): number {
  let last = 0;
  for (const { segments } of tasks) for (const { end } of segments) last = Math.max(last, end);
  return last;
}

class Audit {
  readonly violations: Fault[] = [];
  private readonly usage: Usage = { segments: [], tasks: [] };
  private readonly scale: Scale;

  constructor(
    private readonly jobs: readonly Job[],
    private readonly rules: Rules<unknown>,
    private readonly defaultMaxRate: number,
    private readonly clock?: Clock,
  ) {
    this.scale = scaleOf(clock?.units);
  }

  /** Segments made for other ticks would mean other times and rates. */
  checkUnits({ tickSeconds, start }: Units): void {
    const { clock } = this;
    if (!clock) return this.report('/schedule/units', 'The schedule has units, and the instance has none.');
    if (tickSeconds !== clock.units.tickSeconds) {
      const message = `The instance has ticks of ${clock.units.tickSeconds} s, not of ${tickSeconds} s.`;
      this.report('/schedule/units/tickSeconds', message);
    }
    if (start !== undefined && !clock.isTimeOf(0, start)) {
      const message = `The instance starts at ${clock.units.start ?? 'no stated time'}, not at ${quote(start)}.`;
      this.report('/schedule/units/start', message);
    }
  }

  /** Pairs what the instance asks for with what the schedule lists, by id, and reports the unpaired. */
  pair<Asked extends { id?: Name }, Listed extends { id?: Name }>(
    kind: string,
    asked: readonly Asked[],
    listed: readonly Listed[],
    pointer: string,
    check: (asked: Asked, listed: Listed, index: number) => void,
  ): void {
    if (
      asked.length === listed.length &&
      asked.every(({ id }, i) => (id ?? i) === (listed[i].id ?? id ?? i))
    ) {
      asked.forEach((item, index) => check(item, listed[index], index));
      return;
    }
    const waiting = new Map(asked.map((item, index) => [String(item.id ?? index), item]));
    listed.forEach((item, index) => {
      const id = item.id ?? asked[index]?.id ?? index;
      const match = waiting.get(String(id));
      waiting.delete(String(id));
      if (match) check(match, item, index);
      else {
        this.report(
          `${pointer}/${index}`,
          `The ${kind} ${quote(id)} is listed twice, or is not in the instance.`,
        );
      }
    });
    for (const id of waiting.keys()) this.report(pointer, `The ${kind} ${quote(id)} is missing.`);
  }

  /** Returns the job's completion time. */
  checkJob(job: Job, wait: Wait, proposed: ProposedJob, pointer: string): number {
    const { time } = this.scale.exact;
    let completion = wait.ready;
    this.pair('task', job.tasks, proposed.tasks, `${pointer}/tasks`, (task, { segments }, index) => {
      const end = this.checkTask(task, segments, wait, () => `${pointer}/tasks/${index}/segments`);
      completion = Math.max(completion, end);
    });
    if (proposed.completion !== undefined && proposed.completion !== completion) {
      this.report(
        `${pointer}/completion`,
        `The job completes at ${time(completion)}, not ${time(proposed.completion)}.`,
      );
    }
    if (proposed.completesAt !== undefined && !this.clock?.isTimeOf(completion, proposed.completesAt)) {
      const start = this.clock?.units.start ?? 'a start that the instance does not state';
      const message = `The job completes ${time(completion)} after ${start}, not at ${quote(proposed.completesAt)}.`;
      this.report(`${pointer}/completesAt`, message);
    }
    this.checkDeadline(job, completion, proposed.late ?? false, pointer);
    return completion;
  }

  checkTicks(jobs: readonly ProposedJob[]): void {
    const overloads = findOverloads(this.usage, this.rules, MOST_VIOLATIONS, this.scale);
    if (overloads.size === 0) return;
    jobs.forEach((job, j) =>
      job.tasks.forEach((task, k) =>
        task.segments.forEach((segment, s) => {
          const message = overloads.get(segment);
          if (message) this.report(`/schedule/jobs/${j}/tasks/${k}/segments/${s}`, message);
        }),
      ),
    );
  }

  /** A schedule may miss a deadline, but not hide that it does. */
  private checkDeadline({ deadline }: Job, completion: number, saysLate: boolean, pointer: string): void {
    if (saysLate === completion > (deadline ?? Infinity)) return;
    if (deadline === undefined) {
      return this.report(`${pointer}/late`, 'The job has no deadline, so it is not late.');
    }
    const { time } = this.scale.exact;
    const facts = `The job completes at ${time(completion)}, ${saysLate ? 'by' : 'after'} its deadline of ${time(deadline)}`;
    if (saysLate) this.report(`${pointer}/late`, `${facts}, so it is not late.`);
    else this.report(pointer, `${facts}. If that is meant, mark it "late": true.`);
  }

  /** Returns the end of the task's last segment. */
  private checkTask(task: Task, segments: ProposedSegment[], wait: Wait, pointer: () => string): number {
    const { exact } = this.scale;
    let done = 0;
    let end = 0;
    segments.forEach((segment, index) => {
      const fault = this.faultOf(task, segment);
      if (fault) return this.report(`${pointer()}/${index}`, fault);
      if (segment.start < wait.ready) {
        this.report(
          `${pointer()}/${index}`,
          `It starts at ${exact.time(segment.start)}, before ${this.describeReadiness(wait)}.`,
        );
      }
      done += (segment.end - segment.start) * segment.rate;
      end = Math.max(end, segment.end);
      this.usage.segments.push(segment);
      this.usage.tasks.push(task);
    });
    const fault = this.rules.faultOfTask?.(segments);
    if (fault) this.report(pointer(), fault);
    const { size = 1, maxRate = this.defaultMaxRate } = task;
    if (done !== size) {
      this.report(
        pointer(),
        `The segments do ${exact.work(done)} of work, and the size is ${exact.size(size)}.`,
      );
    }
    const peak = maxRate < Infinity ? peakRate(segments) : 0;
    if (peak > maxRate) {
      this.report(
        pointer(),
        `The task runs at rate ${exact.rate(peak)}, above its maxRate of ${exact.rate(maxRate)}.`,
      );
    }
    return end;
  }

  private describeReadiness({ awaited, delayFrom, ready }: Wait): string {
    const { time } = this.scale.exact;
    const event =
      awaited === undefined ? 'the release' : `the completion of job ${quote(this.jobs[awaited].id)}`;
    const cause = `${event} at ${time(delayFrom)}`;
    return ready === delayFrom
      ? cause
      : `the job is ready at ${time(ready)}, when its delay after ${cause} is over`;
  }

  private faultOf(task: Task, segment: ProposedSegment): string | undefined {
    const { start, end, rate } = segment;
    const { routeField } = this.rules;
    if (!Number.isSafeInteger(start) || !Number.isSafeInteger(end) || !Number.isSafeInteger(rate)) {
      return 'Start, end and rate must be whole numbers below 2^53.';
    }
    if (start < 0 || end <= start || rate < 1) {
      return 'A segment needs 0 ≤ start < end and a rate of at least 1.';
    }
    if (segment.machine !== undefined && routeField !== 'machine') {
      return 'This model takes no "machine" here.';
    }
    if (segment.path !== undefined && routeField !== 'path') return 'This model takes no "path" here.';
    if (!routeField) return undefined;
    if (segment[routeField] === undefined) return `In this model a segment needs a "${routeField}".`;
    const resources: Resource[] | string | undefined = this.rules.resourcesOf?.(task, segment);
    return typeof resources === 'string' ? resources : undefined;
  }

  private report(pointer: string, message: string): void {
    if (this.violations.length < MOST_VIOLATIONS) this.violations.push({ pointer, message });
  }
}
