import { sortedBy } from '../../graph/sorting.js';
import { weightedSum } from '../../schedule/metrics.js';
import { planPunctually } from '../admission/punctual-orders.js';
import { Selection } from '../admission/selection.js';
import { UNMETERED, type Budget } from '../budget.js';
import { meetDeadlines } from '../deadlines/meet-deadlines.js';
import { pace } from '../pacing/pace.js';
import type { Run } from '../run.js';
import { TooLarge } from '../too-large.js';
import type { Plan } from '../workspace.js';

const CHOOSING_WORK_PER_MS = 5e4;
const PLANNING_WORK_PER_MS = 5e4;
const EXACT_WORK_PER_MS = 1e5;
/** Whole ticks can make a paced job late. The LP is then told to keep this many times that lateness in hand. */
const MARGIN = 2;

function selectionFor({ workspace, lpSolvers, incumbent }: Run, deadline: Float64Array): Selection {
  const selection = new Selection(workspace, deadline, lpSolvers.program);
  incumbent.offerLeastMissed(selection.leastMissed);
  return selection;
}

/** The best choice that the program finds in its share of the time. Its bound counts either way. */
function choose(
  { incumbent, budget, settings }: Run,
  selection: Selection,
  share: number,
): Float64Array | undefined {
  let last: Float64Array | undefined;
  budget.attempt({ work: CHOOSING_WORK_PER_MS * settings.timeLimitMs, share }, (portion) => {
    for (last of selection.choices(portion)) {
      incumbent.offerLeastMissed(selection.leastMissed);
      if (selection.leastMissed > 0 && incumbent.meetsMost) return;
    }
  });
  return last;
}

/** Bounds the weight that can be on time. */
export function boundDeadlines(run: Run, share: number): void {
  const { deadline } = run.workspace.problem;
  if (deadline) choose(run, selectionFor(run, deadline), share);
}

/** Starting from a cheap plan, gets the most weight on time. */
export function meetMostDeadlines(run: Run, deadline: Float64Array, cheap: Plan): void {
  const { workspace, incumbent, budget, settings } = run;
  const selection = selectionFor(run, deadline);
  const tried: Float64Array[] = [];
  /** Returns whether the choice has turned out to be impossible, for a reason that the program did not know. */
  const realise = (due: Float64Array): boolean => {
    const missed = weightedSum(workspace.problem, (job) => (due[job] > deadline[job] ? 1 : 0));
    if (
      missed > (incumbent.best?.plan.missed ?? Infinity) ||
      tried.some((other) => other.every((time, job) => time === due[job]))
    )
      return false;
    tried.push(due);
    let isMet = false;
    const offer = (plan: Plan): void => {
      incumbent.offerPlan(plan, 'priority');
      isMet ||= plan.completion.every((time, job) => time <= due[job]);
    };
    const plans = (share: number): void =>
      budget.attempt({ work: PLANNING_WORK_PER_MS * settings.timeLimitMs, share }, (portion) => {
        for (const plan of planPunctually(workspace, due, cheap, portion)) offer(plan);
      });
    const work = EXACT_WORK_PER_MS * settings.timeLimitMs;
    const conflict = budget.attempt({ work, share: 0.7 }, (portion) => intersect(run, due, offer, portion));
    if (!conflict || tried.length === 1) plans(0.4);
    if (!isMet && workspace.strands)
      budget.attempt({ work, share: 0.5 }, (portion) => paceFor(run, due, offer, portion));
    return conflict !== undefined && selection.ruleOut(conflict);
  };

  const first = selection.fitted(selection.possible, UNMETERED);
  // However little time is left, one plan heeds the deadlines.
  incumbent.offerPlan(workspace.plan(sortedBy(first, cheap.order), UNMETERED), 'priority');
  realise(first);
  for (let goesOn = true; goesOn && !incumbent.meetsMost;) {
    const wanted = choose(run, selection, 0.5);
    goesOn = wanted !== undefined && [selection.fitted(wanted, UNMETERED), wanted].some(realise);
  }
}

/** On a matroid, the paper's intersection meets the due times or names jobs that cannot all keep theirs. */
function intersect(
  { workspace }: Run,
  due: Float64Array,
  offer: (plan: Plan) => void,
  budget: Budget,
): number[] | undefined {
  if (!workspace.matroid || !workspace.isExact) return undefined;
  try {
    const verdict = meetDeadlines(workspace, workspace.matroid, due, budget);
    if (!('timetable' in verdict)) return verdict.jobs;
    offer(verdict);
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
  }
  return undefined;
}

/** Has the chosen jobs complete in the sequence of their due times, and the others after all that. */
function paceFor(
  { workspace, incumbent, lpSolvers }: Run,
  chosen: Float64Array,
  offer: (plan: Plan) => void,
  budget: Budget,
): void {
  const { staging } = workspace;
  const guide = incumbent.best?.plan as Plan;
  const latest = staging
    .dueOfStages(chosen)
    .map((time) => (time < workspace.problem.horizon ? time : Infinity));
  const last = latest.reduce((most, time) => (time < Infinity ? Math.max(most, time) : most), 0);
  const completion = latest.map((time, stage) =>
    time < Infinity ? time : last + guide.stageCompletion[stage],
  );
  const paced = (margin: number): Plan | undefined =>
    pace(
      workspace,
      guide,
      completion,
      latest.map((time) => time - margin),
      lpSolvers.program,
      budget,
    );
  const first = paced(0);
  if (!first) return;
  offer(first);
  const lateness = first.completion.reduce((most, time, job) => Math.max(most, time - chosen[job]), 0);
  const second = lateness > 0 && paced(MARGIN * lateness);
  if (second) offer(second);
}
