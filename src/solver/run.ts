import type { Settings } from '../instance/options.js';
import type { Problem } from '../models/problem.js';
import { Budget } from './budget.js';
import { Incumbent } from './incumbent.js';
import type { LpSolvers } from './relaxation/lp-solvers.js';
import { Workspace } from './workspace.js';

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

/** `reserveMs` of the time limit are kept back for writing the answer. */
export function startRun(problem: Problem, conditions: Conditions, reserveMs: number): Run {
  const { settings, startedAt, stopBy = Infinity, onProgress } = conditions;
  const endsAt = startedAt + settings.timeLimitMs - Math.min(reserveMs, settings.timeLimitMs / 3);
  const workspace = new Workspace(problem);
  const run = {
    ...conditions,
    workspace,
    incumbent: new Incumbent(workspace, settings.gap, workspace.problem.deadline, onProgress),
    budget: new Budget(Math.min(endsAt, stopBy)),
  };
  offerStandaloneBound(run);
  return run;
}

export function offerStandaloneBound({ workspace, incumbent }: Run): void {
  incumbent.offerBound(
    'standalone',
    workspace.costOf((job) => workspace.loads.standalone[job]),
  );
}
