import { indices } from '../graph/arrays.js';
import type { Settings } from '../instance/options.js';
import type { ReplayRow } from '../instance/types.js';
import { assignClasses } from '../schedule/classes.js';
import { keepsToOnePath, type Ways } from '../schedule/ways.js';
import type { Cluster } from './cluster.js';
import type { Decision, Planner } from './planner.js';
import { Sharing } from './sharing.js';

export interface Stage {
  readonly cluster: Cluster;
  readonly planner: Planner;
  readonly classes: number;
  readonly ways?: Ways;
}

export interface Policy {
  /** Whether flows share the fabric by themselves, which takes links or ports. */
  readonly needsWays: boolean;
  /** Runs the cluster until all jobs are complete, and pauses now and then. */
  play(stage: Stage): Generator<void>;
}

/** With more tasks left, a completion only renews the classes, and the order is kept until the next arrival. */
const MOST_TASKS_TO_REORDER = 20_000;

export const POLICIES: Record<ReplayRow['policy'], Policy> = {
  replan: following('auto'),
  classes: { needsWays: true, play: playClasses },
  sebf: following('sebf'),
  fifo: following('fifo'),
  fair: { needsWays: true, play: playFair },
};

/** Plans anew at each arrival, and follows the plan exactly until the next. */
function following(algorithm: Settings['algorithm']): Policy {
  return {
    needsWays: false,
    *play({ cluster, planner }) {
      while (cluster.advanceTo(cluster.nextArrival)) {
        follow(
          cluster,
          planner.timed(() => planner.plan(cluster, algorithm)),
        );
        yield;
      }
    },
  };
}

function follow(cluster: Cluster, { jobs, tasks, schedule }: Decision): void {
  const { now, nextArrival, problem } = cluster;
  const { length, task, start, end, rate, routes } = schedule.timetable;
  const keepsPaths = keepsToOnePath(problem);
  for (let segment = 0; segment < length; segment++) {
    const ticks = Math.min(end.values[segment], nextArrival - now) - start.values[segment];
    if (ticks <= 0) continue;
    cluster.left[tasks[task.values[segment]]] -= ticks * rate.values[segment];
    if (keepsPaths) cluster.pathOf.set(tasks[task.values[segment]], routes[segment].path ?? []);
  }
  schedule.completion.forEach((time, job) => {
    if (now + time <= nextArrival) cluster.completion[jobs[job]] = now + time;
  });
}

/** Sets only the queues, anew at each arrival and each completion. */
function* playClasses({ cluster, planner, classes, ways }: Stage): Generator<void> {
  const sharing = new Sharing(cluster, ways as Ways);
  const traffic = {
    ...cluster.problem,
    size: cluster.left,
    ways,
    wait: new Float64Array(cluster.problem.jobCount),
  };
  let order: Int32Array = new Int32Array();
  for (let hasArrived = false; !sharing.isOver;) {
    const tasks = cluster.openTasks();
    if (tasks.length > 0) {
      const classOf = planner.timed(() => {
        if (hasArrived || tasks.length <= MOST_TASKS_TO_REORDER) ({ order } = planner.plan(cluster, 'auto'));
        for (const job of order) traffic.wait[job] = cluster.readyAt(job) - cluster.now;
        return assignClasses(traffic, order, classes);
      });
      sharing.useClasses(tasks, classOf);
    }
    const { nextArrival } = cluster;
    while (!sharing.step(nextArrival) && !sharing.isOver && cluster.now < nextArrival) yield;
    sharing.noteWorkLeft();
    hasArrived = cluster.advanceTo(cluster.now);
    yield;
  }
}

/** Sets nothing: all flows are in one class for good. */
function* playFair({ cluster, ways }: Stage): Generator<void> {
  const { size, taskCount } = cluster.problem;
  const sharing = new Sharing(cluster, ways as Ways);
  sharing.useClasses(
    indices(taskCount).filter((task) => size[task] > 0),
    new Int32Array(taskCount),
  );
  while (!sharing.isOver) {
    sharing.step(Infinity);
    cluster.advanceTo(cluster.now);
    yield;
  }
}
