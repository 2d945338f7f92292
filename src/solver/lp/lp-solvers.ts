import loadGlpk from 'glpk.js/node';
import highsModule, { type Highs } from 'highs';
import { GlpkModel } from './glpk.js';
import { HighsModel } from './highs.js';
import type { LpModel, LpSolverName } from './lp-model.js';
import { solveProgram, type ProgramSolver } from './program.js';

export type LpSolvers = Record<LpSolverName, () => LpModel> & { readonly program: ProgramSolver };

// The package types its ES module as CommonJS, so TypeScript sees the loader one level too deep.
const loadHighs = highsModule as unknown as () => Promise<Highs>;

let loaded: Promise<LpSolvers> | undefined;

/** Loads both solvers once for the thread: further instances would exhaust WebAssembly's memory. */
export function loadLpSolvers(): Promise<LpSolvers> {
  loaded ??= Promise.all([loadGlpk(), loadHighs()]).then(([glpk, highs]) => ({
    glpk: () => new GlpkModel(glpk),
    highs: () => new HighsModel(highs),
    program: (program, budget) => solveProgram(highs, program, budget),
  }));
  return loaded;
}

/** WebAssembly memory never shrinks, and is in doubt after a trap, so the way to free it is to load anew. */
export function forgetLpSolvers(): void {
  loaded = undefined;
}
