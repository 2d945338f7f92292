import type { Highs } from 'highs';
import type { Budget } from '../limits/budget.js';
import { compress } from './highs.js';
import type { Entries } from './lp-model.js';

export interface Constraint extends Entries {
  readonly lower: number;
  readonly upper: number;
}

/** A minimisation that is written out whole and solved once. */
export interface Program {
  readonly cost: number[];
  readonly lower: number[];
  readonly upper: number[];
  readonly constraints: Constraint[];
  /** Whether all variables are whole numbers. */
  readonly isIntegral: boolean;
}

export interface Solved {
  /** The best solution found, if any. */
  readonly values?: ArrayLike<number>;
  /** No solution costs less. For an integral program, that is but for the solver's tolerances. */
  readonly bound: number;
}

export type ProgramSolver = (program: Program, budget: Budget) => Solved;

/** A node of the branching costs about this many simplex iterations. */
const ITERATIONS_PER_NODE = 30;
/** An LP takes at least this many iterations for each row, and is not started without the work for them. */
const ITERATIONS_PER_ROW = 2.5;
/** On programs of knapsacks, the restarts, trial branches and heuristics take three quarters of the time. */
const PLAIN_BRANCHING = {
  mip_rel_gap: 0,
  mip_allow_restart: false,
  mip_pscost_minreliable: 0,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
};
/** HiGHS's `kSolutionStatusFeasible`. */
const FEASIBLE = 2;

export function solveProgram(highs: Highs, program: Program, budget: Budget): Solved {
  const { cost, lower, upper, constraints, isIntegral } = program;
  const finite = (values: number[]): Float64Array =>
    Float64Array.from(values, (value) => Math.max(-highs.infinity, Math.min(highs.infinity, value)));
  const matrix = {
    format: 'csr',
    numRows: constraints.length,
    numCols: cost.length,
    ...compress(constraints),
  } as const;
  const workPerIteration = 3000 + 10 * constraints.length + matrix.values.length;
  budget.spend(2e6 + 500 * matrix.values.length);
  const iterations = Math.min(2 ** 30, Math.ceil(budget.workLeft / workPerIteration));
  if (!isIntegral && iterations < ITERATIONS_PER_ROW * constraints.length) return { bound: -Infinity };
  const model = highs.createModel({
    numCols: cost.length,
    numRows: constraints.length,
    colCost: Float64Array.from(cost),
    colLower: finite(lower),
    colUpper: finite(upper),
    rowLower: finite(constraints.map((row) => row.lower)),
    rowUpper: finite(constraints.map((row) => row.upper)),
    matrix,
    ...(isIntegral && { integrality: cost.map(() => highs.constants.variableType.integer) }),
  });
  try {
    model.options.set({
      output_flag: false,
      time_limit: Math.min(1e6, (budget.msLeft + 1) / 1000),
      ...(isIntegral
        ? { ...PLAIN_BRANCHING, mip_max_nodes: Math.ceil(iterations / ITERATIONS_PER_NODE) }
        : { solver: 'simplex', simplex_iteration_limit: iterations }),
    });
    if (model.raw.run().status < 0) return { bound: -Infinity };
    const { optimal, timeLimit, solutionLimit } = highs.constants.modelStatus;
    const outcome = model.getModelStatus();
    if (outcome === timeLimit) budget.cutShortBy = 'timeLimit';
    const spent = workPerIteration * Math.max(0, Number(model.info.get('simplex_iteration_count')));
    budget.spendAtMost(spent);
    const hasBound =
      isIntegral && (outcome === optimal || outcome === timeLimit || outcome === solutionLimit);
    const isFeasible = model.info.get('primal_solution_status') === FEASIBLE;
    const solution = isFeasible ? model.getSolution() : undefined;
    const mipBound = hasBound ? Number(model.info.get('mip_dual_bound')) : -Infinity;
    return {
      values: solution?.colValue,
      bound: solution && !isIntegral ? boundBy(program, solution.rowDual) : mipBound,
    };
  } finally {
    model.dispose();
  }
}

/** The Lagrangian bound of some duals, which holds however far off they are, less its own rounding error. */
function boundBy({ cost, lower, upper, constraints }: Program, duals: ArrayLike<number>): number {
  const [reduced, magnitude] = [[...cost], cost.map(Math.abs)];
  let [bound, reach] = [0, 0];
  constraints.forEach(({ indices, values, ...row }, index) => {
    const term = duals[index] * (duals[index] > 0 ? row.lower : row.upper);
    if (!Number.isFinite(term)) return;
    bound += term;
    reach += Math.abs(term);
    indices.forEach((variable, i) => {
      reduced[variable] -= duals[index] * values[i];
      magnitude[variable] += Math.abs(duals[index] * values[i]);
    });
  });
  reduced.forEach((each, variable) => {
    bound += each * (each < 0 ? upper[variable] : lower[variable]);
    reach += magnitude[variable] * Math.max(Math.abs(lower[variable]), Math.abs(upper[variable]));
  });
  return reach < Infinity ? bound - Number.EPSILON * reach * (cost.length + constraints.length) : -Infinity;
}
