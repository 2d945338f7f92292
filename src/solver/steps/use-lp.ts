import { refusal } from '../../instance/errors.js';
import type { LpReport } from '../../instance/types.js';
import { describeBound } from '../../schedule/metrics.js';
import type { Budget } from '../limits/budget.js';
import type { Matroid } from '../paper/intersect/demands.js';
import { LP_LIMITS, lpExcess, LpRounding, type Rounded } from '../paper/lp-rounding.js';
import { primalDualOrder } from '../priority/primal-dual.js';
import { LpFailure } from '../lp/lp-model.js';
import type { Run } from '../search/run.js';
import { TooLarge } from '../limits/too-large.js';
import type { Plan } from '../workspace/workspace.js';

export interface LpOutcome {
  readonly plan: Plan;
  readonly report: LpReport;
}

/** An LP fits `auto` if it takes no more work than this, and no round more than a part of it. */
const WORK_PER_MS = 8e4;
const ROUND_PART = 0.2;
/** Nor may it bring the whole solve past this. */
const TOTAL_WORK_PER_MS = 2.8e5;
/** Of the time left, what the LP may take, so that an unfinished one can still be rounded. */
const LP_SHARE = 0.75;
const ALWAYS_UP_TO_JOBS = 25;

/** A larger LP is accurate only to epsilon, so it can add nothing to a schedule that is proved well within that. */
export function isLpWorthTrying({ incumbent, workspace, settings }: Run): boolean {
  const isProved = incumbent.cost <= incumbent.bound * (1 + settings.epsilon / 2);
  return !incumbent.isCloseEnough && (!isProved || workspace.problem.jobCount <= ALWAYS_UP_TO_JOBS);
}

/** Solves and rounds the LP if it fits the time. The bound of an unfinished one still counts. */
export function tryLp(run: Run, effort = 1): LpOutcome | undefined {
  const { workspace, settings, budget } = run;
  const { matroid } = workspace;
  if (!matroid || !workspace.isExact || lpExcess(workspace, settings.epsilon)) return undefined;
  const { timeLimitMs } = settings;
  const work = Math.min(effort * WORK_PER_MS * timeLimitMs, TOTAL_WORK_PER_MS * timeLimitMs - budget.spent);
  if (work <= 0) return undefined;
  try {
    const seed = budget.attempt({ share: 0.5 }, (portion) => seedFor(run, portion));
    if (!seed || lpExcess(workspace, settings.epsilon, seed)) return undefined;
    return solveAndRound(run, matroid, seed, { work, roundWork: ROUND_PART * work });
  } catch (error) {
    // The answer has no `lp` then, which says that it was not solved.
    if (error instanceof LpFailure || error instanceof TooLarge) return undefined;
    throw error;
  }
}

/** The paper's algorithm or a refusal, and never anything else. */
export function requireLp(run: Run, matroid: Matroid): LpOutcome {
  const { workspace, settings, budget } = run;
  try {
    refuseExcess(lpExcess(workspace, settings.epsilon));
    const seed = budget.attempt({}, (portion) => seedFor(run, portion));
    refuseExcess(lpExcess(workspace, settings.epsilon, seed));
    const outcome = seed && solveAndRound(run, matroid, seed);
    if (outcome) return outcome;
  } catch (error) {
    if (error instanceof TooLarge) {
      const cause = 'Too many jobs overlap in time for the LP and the intersection to fit in memory.';
      throw refusal('lp-too-large', '/jobs', `${cause} Send fewer jobs, or use the algorithm "auto".`);
    }
    if (!(error instanceof LpFailure)) throw error;
    const fix = 'Try the other lpSolver, a larger epsilon, or sizes and weights of more similar magnitude.';
    throw refusal('lp-failed', '/options/lpSolver', `The LP solver ran into numerical trouble. ${fix}`);
  }
  const solver = settings.lpSolver === 'glpk' ? ', set lpSolver to "highs"' : '';
  const fix = `Raise timeLimitMs or epsilon${solver}, or use the algorithm "auto", which always answers.`;
  const cause = `lp-rounding could not keep its guarantee within ${settings.timeLimitMs} ms, any wait for a worker included.`;
  throw refusal('time-limit', '/options/timeLimitMs', `${cause} ${fix}`);
}

function refuseExcess(excess: keyof typeof LP_LIMITS | undefined): void {
  if (!excess) return;
  const limit = LP_LIMITS[excess].toLocaleString('en-US');
  if (excess === 'cells') {
    const cause = `At this epsilon the LP has more than ${limit} variables.`;
    throw refusal('lp-too-large', '/options/epsilon', `${cause} Raise epsilon, or use the algorithm "auto".`);
  }
  const message = `The LP takes at most ${limit} ${excess}. Use the algorithm "auto" or "priority", or send fewer.`;
  throw refusal('lp-too-large', '/jobs', message);
}

/** The same seed for every algorithm, so that `auto` finds the very rounding that `lp-rounding` does. */
function seedFor({ workspace }: Run, budget: Budget): Plan {
  return workspace.plan(primalDualOrder(workspace, budget), budget);
}

function solveAndRound(
  run: Run,
  matroid: Matroid,
  seed: Plan,
  limits?: { work: number; roundWork: number },
): LpOutcome | undefined {
  const { workspace, settings, lpSolvers, incumbent, budget } = run;
  const lp = new LpRounding(workspace, matroid, settings, lpSolvers, seed);
  const advance = (portion: Budget): boolean | undefined => {
    const hasStopped = portion.attempt({ work: limits?.roundWork }, (round) => lp.advance(round));
    if (lp.bound > incumbent.bound) incumbent.offerBound('lp', lp.bound);
    return hasStopped;
  };
  try {
    let rounded = budget.attempt({ work: limits?.work, share: LP_SHARE }, (portion): Rounded | undefined => {
      for (let hasStopped = advance(portion); hasStopped !== undefined; hasStopped = advance(portion)) {
        const result = hasStopped ? lp.round(portion) : undefined;
        if (result || lp.isSolved) return result;
      }
      return undefined;
    });
    if (!rounded && !limits) rounded = budget.attempt({}, (portion) => lp.round(portion));
    if (!rounded) return undefined;
    const { plan, lambda, guarantee } = rounded;
    incumbent.offerBound('lp', lp.bound);
    return {
      plan,
      report: {
        solver: lp.solver,
        value: describeBound(workspace.problem)(lp.bound).lowerBound,
        lambda,
        guarantee,
      },
    };
  } finally {
    lp.dispose();
  }
}
