import type { Settings } from '../../instance/options.js';
import type { Budget } from '../limits/budget.js';
import type { LpSolvers } from '../lp/lp-solvers.js';
import type { Matroid } from '../paper/intersect/demands.js';
import { matroidOf } from '../paper/intersect/matroid.js';
import { Workspace } from '../workspace/workspace.js';
import { Incumbent } from './incumbent.js';
import type { Part } from './parts.js';

/** What all parts of a solve share. */
export interface Means {
  readonly settings: Settings;
  readonly lpSolvers: LpSolvers;
  readonly budget: Budget;
}

/** One part being solved: what its methods share. */
export interface Run extends Means {
  readonly part: Part;
  readonly workspace: Workspace;
  readonly matroid?: Matroid;
  readonly incumbent: Incumbent;
  /** The work that its first plan took. */
  planWork: number;
  isSurveyed?: boolean;
  isConsidered?: boolean;
}

export function startRun(part: Part, means: Means): Run {
  const workspace = new Workspace(part.problem);
  const matroid = matroidOf(workspace.problem);
  return { ...means, part, workspace, matroid, incumbent: new Incumbent(workspace), planWork: 0 };
}
