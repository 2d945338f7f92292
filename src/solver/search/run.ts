import type { Settings } from '../../instance/options.js';
import type { Problem } from '../../models/problem.js';
import { Budget } from '../limits/budget.js';
import { Incumbent } from './incumbent.js';
import type { LpSolvers } from '../lp/lp-solvers.js';
import { Workspace } from '../workspace/workspace.js';

/** What the caller brings to a solve besides the problem. */
export interface Conditions {
  readonly settings: Settings;
  /** When the time limit began, on the scale of `performance.now()`. */
  readonly startedAt: number;
  /** When to stop, if that is before the limit. Unless it strikes, it changes nothing. */
  readonly stopBy?: number;
  readonly lpSolvers: LpSolvers;
  /** Told of each better plan or bound. */
  readonly onProgress?: (incumbent: Incumbent) => void;
}

/** One solve in progress: what its steps share. */
export interface Run extends Conditions {
  readonly workspace: Workspace;
  readonly incumbent: Incumbent;
  readonly budget: Budget;
}

/** Generous guesses at what it takes to check and write an answer. Splitting flows over paths makes many segments. */
const WRITING_MS = { task: 0.008, segment: 0.005 };

/** With `writesSchedule`, some of the time limit is kept back for that. */
export function startRun(problem: Problem, conditions: Conditions, writesSchedule: boolean): Run {
  const { settings, startedAt, stopBy = Infinity, onProgress } = conditions;
  const endWith = (reserveMs: number): number =>
    startedAt + settings.timeLimitMs - (writesSchedule ? Math.min(reserveMs, settings.timeLimitMs / 3) : 0);
  const workspace = new Workspace(problem);
  const budget = new Budget(Math.min(endWith(WRITING_MS.task * problem.taskCount), stopBy));
  const incumbent = new Incumbent(workspace, settings.gap, workspace.problem.deadline, (changed) => {
    budget.endAllBy(endWith(WRITING_MS.segment * (changed.best?.plan.timetable.length ?? 0)));
    onProgress?.(changed);
  });
  const run = { ...conditions, workspace, incumbent, budget };
  offerStandaloneBound(run);
  return run;
}

export function offerStandaloneBound({ workspace, incumbent }: Run): void {
  incumbent.offerBound(
    'standalone',
    workspace.costOf((job) => workspace.loads.standalone[job]),
  );
}
