import { GlpkModel } from './glpk.js';
import { HighsModel } from './highs.js';
import type { LpModel, LpSolverName } from './lp-model.js';
import { solveProgram, type ProgramSolver } from './program.js';

export type LpSolvers = Record<LpSolverName, () => LpModel> & { readonly program: ProgramSolver };

let loaded: Promise<LpSolvers> | undefined;

/** Loads both solvers once for the thread: further instances would exhaust WebAssembly's memory. */
export function loadLpSolvers(): Promise<LpSolvers> {
  return (loaded ??= load());
}

async function load(): Promise<LpSolvers> {
  // Megabytes of code, which a thread that only serves HTTP never needs.
  const { loadGlpk, loadHighs } = await import('#lp-solvers');
  const [glpk, highs] = await Promise.all([loadGlpk(), loadHighs()]);
  return {
    glpk: () => new GlpkModel(glpk),
    highs: () => new HighsModel(highs),
    program: (program, budget) => solveProgram(highs, program, budget),
  };
}

/** WebAssembly memory never shrinks, and is in doubt after a trap, so the way to free it is to load anew. */
export function forgetLpSolvers(): void {
  loaded = undefined;
}
