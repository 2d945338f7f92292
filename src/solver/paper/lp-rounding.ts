import type { Meter } from '../../graph/meter.js';
import type { Settings } from '../../instance/options.js';
import { toCompletionTime, weightedSum } from '../../schedule/metrics.js';
import type { Budget } from '../limits/budget.js';
import type { Matroid } from './intersect/demands.js';
import { meetDeadlines } from './intersect/meet-deadlines.js';
import type { LpModel, LpSolverName } from '../lp/lp-model.js';
import type { LpSolvers } from '../lp/lp-solvers.js';
import { gridFor, Relaxation, type LpState } from './relax/relaxation.js';
import { roundToDeadlines } from './round.js';
import type { Plan, Workspace } from '../workspace/workspace.js';

/** A plan whose `lpDeadline`s cost at most `guarantee` times the LP's bound. */
export interface Rounded {
  readonly plan: Plan;
  readonly lambda: number;
  readonly guarantee: number;
}

/** Past these, the LP would need more memory than a worker should take. */
export const LP_LIMITS = { jobs: 10_000, tasks: 250_000, cells: 3_000_000 } as const;
/** GLPK starts cold in every round, which is quick only up to about here. */
const GLPK_LIMITS = { jobs: 40, cells: 10_000 };

/** Which of the LP's limits the instance is past, if any. `seed` is any plan. */
export function lpExcess(
  workspace: Workspace,
  epsilon: number,
  seed?: Plan,
): keyof typeof LP_LIMITS | undefined {
  const { jobCount, taskCount } = workspace.problem;
  if (jobCount > LP_LIMITS.jobs) return 'jobs';
  if (taskCount > LP_LIMITS.tasks) return 'tasks';
  return seed && gridFor(workspace, epsilon).countCells(seed.completion) > LP_LIMITS.cells
    ? 'cells'
    : undefined;
}

/** The algorithm of Im, Moseley, Pruhs and Purohit: solve the LP, round it to deadlines, and meet them. */
export class LpRounding {
  readonly solver: LpSolverName;
  private readonly model: LpModel;
  private readonly relaxation: Relaxation;
  private readonly guarantee: number;
  private state: LpState = 'moving';

  /** `seed` is any plan. Call `dispose` at the end. */
  constructor(
    private readonly workspace: Workspace,
    private readonly matroid: Matroid,
    { epsilon, lpSolver }: Settings,
    solvers: LpSolvers,
    seed: Plan,
  ) {
    const isSmall =
      workspace.problem.jobCount <= GLPK_LIMITS.jobs &&
      gridFor(workspace, epsilon).countCells(seed.completion) <= GLPK_LIMITS.cells;
    this.solver = lpSolver !== 'auto' ? lpSolver : isSmall ? 'glpk' : 'highs';
    this.guarantee = Math.min(Number.MAX_VALUE, 2 * (1 + epsilon));
    this.model = solvers[this.solver]();
    this.relaxation = new Relaxation(workspace, matroid, epsilon, this.model, seed.completion);
  }

  /** A lower bound on the weighted flow time, valid at every moment. */
  get bound(): number {
    return this.relaxation.bound;
  }

  get isSolved(): boolean {
    return this.state === 'solved';
  }

  /** One round of the LP. Returns whether it has stopped moving, so that rounding is worth a try. */
  advance(budget: Budget): boolean {
    this.state = this.relaxation.advance(budget);
    return this.state !== 'moving';
  }

  /**
   * Rounds the LP as it stands. Any overload left in it is removed by stretching the deadlines, and the
   * result is returned only if it keeps the guarantee, which for a solved LP it does (Lemma 8).
   */
  round(meter: Meter): Rounded | undefined {
    const { workspace, relaxation, guarantee } = this;
    const { problem } = workspace;
    if (!relaxation.solution) return undefined;
    const allowed = guarantee * toCompletionTime(problem, relaxation.bound);
    for (const stretch of stretches(relaxation.overload)) {
      const { lambda, deadline } = roundToDeadlines(workspace, relaxation.solution, stretch, meter);
      if (weightedSum(problem, (job) => deadline[job]) > allowed * (1 + 1e-9)) return undefined;
      const plan = meetDeadlines(workspace, this.matroid, deadline, meter);
      if ('timetable' in plan) return { plan: { ...plan, lpDeadline: deadline }, lambda, guarantee };
      if (this.isSolved && stretch > 1) throw new Error('The deadlines of a solved LP could not be met.');
    }
    return undefined;
  }

  dispose(): void {
    this.model.dispose();
  }
}

/** None; the one that covers a solved LP, with a little more for floating point; then ever larger ones. */
function* stretches(overload: number): Generator<number> {
  yield 1;
  yield overload * (1 + 1e-7);
  for (let stretch = Math.max(1.02, overload ** 2); stretch < Infinity; stretch **= 1.5) yield stretch;
}
