import { withDefaults } from '#dist/instance/options.js';
import { compileProblem } from '#dist/models/problem.js';
import { Budget } from '#dist/solver/limits/budget.js';
import { loadLpSolvers } from '#dist/solver/lp/lp-solvers.js';
import { consider, open } from '#dist/solver/search/opening.js';
import { asOnePart } from '#dist/solver/search/parts.js';
import { startRun } from '#dist/solver/search/run.js';

const lpSolvers = await loadLpSolvers();

/** A run of the solver as the methods find it: surveyed, with a first plan, and with no clock. */
export function openedRun(instance) {
  const means = { settings: withDefaults(), lpSolvers, budget: new Budget() };
  const run = startRun(asOnePart(compileProblem(instance)), means);
  open(run);
  consider(run);
  return run;
}

/** Runs one method until it ends, waits, or has done this much work. */
export function runMethod(method, run, work = Infinity) {
  const until = run.budget.spent + work;
  for (const estimate of method(run)) if (estimate === Infinity || run.budget.spent > until) break;
  return run.incumbent;
}
