import type { Settings } from '../instance/options.js';
import type { Stats } from '../instance/types.js';
import type { Problem } from '../models/problem.js';
import { Budget } from './limits/budget.js';
import type { LpSolvers } from './lp/lp-solvers.js';
import { requireRounding } from './methods/lp.js';
import { METHODS } from './methods/methods.js';
import { BASELINES } from './priority/orders.js';
import { shareWork } from './search/loop.js';
import { consider, offerFirstBound, open, survey } from './search/opening.js';
import { asOnePart, splitIntoParts, type Part } from './search/parts.js';
import { startRun, type Run } from './search/run.js';
import { keepSteady } from './search/steady.js';
import { Standing } from './search/standing.js';

/** What the caller brings to a solve besides the problem. */
export interface Conditions {
  readonly settings: Settings;
  /** When the time limit began, on the scale of `performance.now()`. */
  readonly startedAt: number;
  /** When to stop, if that is before the limit. Unless it strikes, it changes nothing. */
  readonly stopBy?: number;
  /** Whether the caller wants the best so far, after this much work. */
  readonly isStopped?: (work: number) => boolean;
  readonly lpSolvers: LpSolvers;
  /** Told of better plans and bounds. */
  readonly onProgress?: (standing: Standing) => void;
}

export interface Outcome {
  readonly standing: Standing;
  readonly stoppedBy: Stats['stoppedBy'];
}

/** The paper's algorithm comes last, so that `auto` ends no worse than `priority`, whose search it would else divert. */
const ROUNDS = { priority: [METHODS.search], auto: [METHODS.search, METHODS.paper] };

/** Generous guesses at what it takes to check and write an answer. Splitting flows over paths makes many segments. */
const WRITING_MS = { task: 0.008, segment: 0.005, unnoticed: 3 };

/** When the search must end, if `reserveMs` are to be kept back. They never take more than a third of the limit. */
export function endOfSearch(
  { settings: { timeLimitMs }, startedAt, stopBy = Infinity }: Omit<Conditions, 'lpSolvers'>,
  reserveMs = 0,
): number {
  const keptMs = Math.max(0, Math.min(reserveMs, timeLimitMs / 3) - WRITING_MS.unnoticed);
  return Math.min(stopBy, startedAt + timeLimitMs - keptMs);
}

/** Finds a schedule and a bound by the algorithm in the settings. */
export function solve(problem: Problem, conditions: Conditions): Outcome {
  const { algorithm, gap } = conditions.settings;
  const searches = algorithm === 'auto' || algorithm === 'priority';
  const endFor = (segments: number): number =>
    endOfSearch(conditions, Math.max(WRITING_MS.task * problem.taskCount, WRITING_MS.segment * segments));
  const budget = new Budget(endFor(0), conditions.isStopped);
  const runs = startRuns(searches ? splitIntoParts(problem) : [asOnePart(problem)], conditions, budget);
  const standing = new Standing(problem, runs);

  let told = { atWork: -Infinity, figures: '' };
  const takeStock = (): 'enough' | undefined => {
    const figures = [standing.cost, standing.bound, standing.mostMet].join();
    if (figures !== told.figures) conditions.onProgress?.(standing);
    told = { atWork: budget.spent, figures };
    budget.endsAt = endFor(standing.segmentCount);
    return standing.isWithin(gap) ? 'enough' : undefined;
  };

  for (const run of runs) makeFirstPlan(run);
  for (const run of searches && !takeStock() ? runs : []) budget.attempt(Infinity, () => consider(run));
  // Taking stock reads all jobs, which many small steps could not each afford.
  const isDue = (): boolean => budget.spent > told.atWork + 1000 * problem.jobCount;
  for (const methods of searches ? ROUNDS[algorithm] : [METHODS.certificate]) {
    if (!takeStock()) shareWork(runs, methods, budget, () => (isDue() ? takeStock() : undefined));
  }
  if (searches) budget.until(Infinity, () => runs.forEach(keepSteady));
  const isEnough = takeStock() && !standing.isOptimal;
  return { standing, stoppedBy: budget.cutShortBy ?? (isEnough ? 'gap' : 'converged') };
}

/** Finds bounds alone. */
export function bound(problem: Problem, conditions: Conditions): Outcome {
  const budget = new Budget(endOfSearch(conditions), conditions.isStopped);
  const runs = startRuns(splitIntoParts(problem), conditions, budget);
  runs.forEach(survey);
  budget.until(Infinity, () => runs.forEach(offerFirstBound));
  shareWork(runs, METHODS.bounds, budget, () => undefined);
  return { standing: new Standing(problem, runs), stoppedBy: budget.cutShortBy ?? 'converged' };
}

const startRuns = (parts: Part[], { settings, lpSolvers }: Conditions, budget: Budget): Run[] =>
  parts.map((part) => startRun(part, { settings, lpSolvers, budget }));

function makeFirstPlan(run: Run): void {
  const { workspace, incumbent, budget } = run;
  const { algorithm } = run.settings;
  if (algorithm === 'auto' || algorithm === 'priority') return budget.until(Infinity, () => open(run));
  survey(run);
  if (algorithm === 'lp-rounding') requireRounding(run);
  budget.until(Infinity, () => {
    if (algorithm !== 'lp-rounding') {
      incumbent.offerPlan(workspace.plan(BASELINES[algorithm](workspace, budget), budget), algorithm);
    } else if (!incumbent.best) open(run);
    offerFirstBound(run);
  });
}
