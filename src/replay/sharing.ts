import type { Ways } from '../schedule/ways.js';
import { Arrivals } from '../solver/dispatch/arrivals.js';
import { WHOLE_TICKS } from '../solver/dispatch/moments.js';
import type { Cluster } from './cluster.js';
import { Herds } from './herds.js';
import { MaxMin } from './max-min.js';

/**
 * Where sharing anew would visit more than this many pairs of a herd and a resource, it is not done for every flow that
 * ends. Rates are then held for this share of the time since they were last upset by a job.
 */
const HOLD = { from: 5000, share: 0.05 };
/** Flows that end within this share of a step of each other end together. */
const TOGETHER = 1e-9;

/** Runs a cluster in fractions of units and ticks, with strict priority between classes and fair shares within each. */
export class Sharing {
  private readonly arrivals: Arrivals;
  /** By job: how many of its tasks are running, and when the last of the others ended. */
  private readonly running: Int32Array;
  private readonly lastEnd: Float64Array;
  private readonly flowOf: Int32Array;
  /** The jobs that have started, the latest last, each with its time. Some may be complete. */
  private readonly started: { job: number; at: number }[] = [];
  private classedAt = 0;
  private jobsLeft: number;
  private herds!: Herds;
  private maxMin!: MaxMin;

  constructor(
    private readonly cluster: Cluster,
    private readonly ways: Ways,
  ) {
    const { problem } = cluster;
    this.arrivals = new Arrivals(problem, WHOLE_TICKS);
    this.running = new Int32Array(problem.jobCount);
    this.lastEnd = new Float64Array(problem.jobCount);
    this.flowOf = new Int32Array(problem.taskCount);
    this.jobsLeft = problem.jobCount;
    this.useClasses(new Int32Array(), new Int32Array());
  }

  get isOver(): boolean {
    return this.jobsLeft === 0;
  }

  /** `tasks` are all that may run until the next call, and `classOf` is by task. */
  useClasses(tasks: Int32Array, classOf: Int32Array): void {
    const { problem, left, now } = this.cluster;
    this.herds = new Herds(tasks, this.ways, problem.maxRate, classOf);
    this.maxMin = new MaxMin(this.ways, this.herds);
    this.classedAt = now;
    for (let flow = 0; flow < tasks.length; flow++) {
      this.flowOf[tasks[flow]] = flow;
      if (this.running[problem.jobOf[tasks[flow]]] > 0) this.herds.start(flow, left[tasks[flow]]);
    }
  }

  /** Brings the cluster's `left` up to date for the flows that are running. */
  noteWorkLeft(): void {
    const { herds, cluster } = this;
    for (let flow = 0; flow < herds.tasks.length; flow++) {
      cluster.left[herds.tasks[flow]] = herds.workLeft(flow) ?? cluster.left[herds.tasks[flow]];
    }
  }

  /** Runs until the rates change, or until that time. Returns whether a job has completed. */
  step(until: number): boolean {
    const { arrivals, cluster, herds, maxMin, jobsLeft } = this;
    const { now } = cluster;
    if (now < until) while (arrivals.nextAt <= now) this.admit(arrivals.take());
    if (this.jobsLeft < jobsLeft) return true;
    const busy = herds.busy();
    maxMin.share(busy);
    const held = maxMin.work > HOLD.from ? HOLD.share * (now - this.upsetAt()) : 0;
    const ticks = Math.max(held, this.untilFirstEnd(busy));
    const latest = Math.min(until, arrivals.nextAt);
    this.serve(busy, Math.min(ticks, latest - now));
    cluster.now = ticks < latest - now ? now + ticks : latest;
    return this.jobsLeft < jobsLeft;
  }

  private untilFirstEnd(busy: Int32Array): number {
    const { rate } = this.maxMin;
    const { nextDone, served } = this.herds;
    let ticks = Infinity;
    for (let i = 0; i < busy.length; i++) {
      const work = nextDone[busy[i]] - served[busy[i]];
      if (work < ticks * rate[busy[i]]) ticks = work / rate[busy[i]];
    }
    return ticks;
  }

  private serve(busy: Int32Array, ticks: number): void {
    const { herds } = this;
    const { rate } = this.maxMin;
    const { nextDone, served } = herds;
    for (let i = 0; i < busy.length; i++) {
      const herd = busy[i];
      if (rate[herd] === 0) continue;
      const reach = (served[herd] + rate[herd] * ticks * (1 + TOGETHER)) * (1 + 4 * Number.EPSILON);
      while (nextDone[herd] <= reach) {
        const after = Math.min(ticks, (nextDone[herd] - served[herd]) / rate[herd]);
        this.finish(herds.finish(herd), this.cluster.now + after);
      }
      served[herd] += rate[herd] * ticks;
    }
  }

  private upsetAt(): number {
    const { started } = this;
    while (started.length > 0 && this.running[started[started.length - 1].job] === 0) started.pop();
    return Math.max(this.classedAt, started.at(-1)?.at ?? 0);
  }

  private admit(job: number): void {
    const { problem, left, now } = this.cluster;
    for (let task = problem.firstTask[job]; task < problem.firstTask[job + 1]; task++) {
      if (left[task] === 0) continue;
      this.running[job]++;
      this.herds.start(this.flowOf[task], left[task]);
    }
    this.started.push({ job, at: now });
    if (this.running[job] === 0) this.complete(job, now);
  }

  private finish(task: number, time: number): void {
    const job = this.cluster.problem.jobOf[task];
    this.cluster.left[task] = 0;
    this.lastEnd[job] = Math.max(this.lastEnd[job], time);
    if (--this.running[job] === 0) this.complete(job, this.lastEnd[job]);
  }

  private complete(job: number, time: number): void {
    this.cluster.completion[job] = time;
    this.arrivals.complete(job, time);
    this.jobsLeft--;
  }
}
