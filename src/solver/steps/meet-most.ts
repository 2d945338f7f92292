import { largest } from '../../graph/arrays.js';
import { sortedBy } from '../../graph/sorting.js';
import { planPunctually, planWithMargins } from '../admission/punctual-orders.js';
import { Selection } from '../admission/selection.js';
import { UNMETERED, type Budget } from '../budget.js';
import { meetDeadlines } from '../deadlines/meet-deadlines.js';
import { WHOLE_TICKS } from '../dispatch/moments.js';
import { pace } from '../pacing/pace.js';
import type { Run } from '../run.js';
import { TooLarge } from '../too-large.js';
import { isBetter, type Score } from '../score.js';
import type { Plan } from '../workspace.js';
import { BoundRaiser } from './raise-bound.js';

/** For each of choosing, ordering, and meeting a choice exactly. */
const WORK_PER_MS = 6e4;
const MOST_CHOICES = 30;
const LARGEST_MULTIPLE = 1000;
/** Whole ticks can make a paced job late. The LP is then told to keep this many times that lateness in hand. */
const MARGIN = 2;

type Offer = (plan: Plan) => void;

/** Bounds the weight that can be on time. */
export function boundDeadlines(run: Run, share: number): void {
  const { deadline } = run.workspace.problem;
  if (deadline) choose(run, selectionFor(run, deadline), share);
}

/** Starting from a cheap plan, gets the most weight on time: chooses jobs, meets their deadlines, and learns from failure. */
export function meetMostDeadlines(run: Run, deadline: Float64Array, cheap: Plan): void {
  const { workspace, incumbent, budget, settings } = run;
  const selection = selectionFor(run, deadline);
  // A schedule that can only just be on time cannot spare the little that rounded rates lose.
  if (workspace.moments.isRounded) workspace.moments = WHOLE_TICKS;
  const quick = selection.fitted(selection.possible, UNMETERED);
  // However little time is left, one plan heeds the deadlines.
  const first = workspace.plan(sortedBy(quick, cheap.order), UNMETERED);
  incumbent.offerPlan(first, 'priority');
  if (first.completion.some((time, job) => time > quick[job])) {
    budget.attempt({ work: WORK_PER_MS * settings.timeLimitMs, share: 0.5 }, (portion) => {
      for (const plan of planWithMargins(workspace, selection.possible, cheap, portion)) {
        incumbent.offerPlan(plan, 'priority');
      }
    });
  }

  const tried = new Set<string>();
  const scoreOf = (due: Float64Array): Score => ({ ...workspace.score(due), cost: -1 });
  for (let round = 0, hasLearnt = true; hasLearnt && round < MOST_CHOICES; round++) {
    const wanted = choose(run, selection, 0.5);
    const choices = wanted ? [selection.fitted(wanted, UNMETERED), quick] : [quick];
    hasLearnt = false;
    for (const due of choices.sort((a, b) => scoreOf(b).met - scoreOf(a).met)) {
      const isOutdone = isBetter(incumbent.best?.plan as Plan, scoreOf(due));
      if (isOutdone || tried.has(due.join())) continue;
      tried.add(due.join());
      const conflict = realise(run, due, cheap, round === 0);
      if (conflict && selection.ruleOut(conflict)) hasLearnt = true;
    }
  }
  promote(run, deadline, cheap);
}

/** If all weight that can be on time alone is so together, every schedule that does as well meets the very same deadlines. */
export function raiseBoundWithDeadlines(run: Run, share: number): void {
  const { problem, loads, deadline } = run.workspace;
  const { completion } = run.incumbent.best?.plan as Plan;
  if (!deadline) return;
  const allowed = deadline.map((time, job) => {
    const ticks = time - problem.release[job];
    return problem.weight[job] > 0 && ticks >= loads.standalone[job] ? ticks : Infinity;
  });
  if (allowed.some((ticks, job) => completion[job] - problem.release[job] > ticks)) return;
  const raiser = new BoundRaiser(run, allowed);
  raiser.quickly(share);
  raiser.fully(share);
}

function selectionFor({ workspace, lpSolvers, incumbent }: Run, deadline: Float64Array): Selection {
  const selection = new Selection(workspace, deadline, lpSolvers.program);
  incumbent.offerMostMet(selection.mostMet);
  return selection;
}

/** The best choice that the program finds in its share of the time. Its bound counts either way. */
function choose(
  { incumbent, budget, settings }: Run,
  selection: Selection,
  share: number,
): Float64Array | undefined {
  let last: Float64Array | undefined;
  budget.attempt({ work: WORK_PER_MS * settings.timeLimitMs, share }, (portion) => {
    for (const choice of selection.choices(portion)) {
      last = choice;
      incumbent.offerMostMet(selection.mostMet);
      if (incumbent.meetsMost && incumbent.best?.plan.missed !== Number.MIN_VALUE) return;
    }
  });
  return last;
}

/** Tries to meet these due times. Returns jobs that are proved unable to all meet theirs, if it finds any. */
function realise(run: Run, due: Float64Array, cheap: Plan, ordersAnyway: boolean): number[] | undefined {
  const { workspace, incumbent, budget, settings } = run;
  const work = WORK_PER_MS * settings.timeLimitMs;
  let isMet = false;
  const offer: Offer = (plan) => {
    incumbent.offerPlan(plan, 'priority');
    isMet ||= plan.completion.every((time, job) => time <= due[job]);
  };
  // The intersection is a promise, so only the clock ends it.
  const conflict = budget.attempt({ share: 0.8 }, (portion) => intersect(run, due, offer, portion));
  if (!conflict || ordersAnyway) {
    budget.attempt({ work, share: 0.4 }, (portion) => {
      for (const plan of planPunctually(workspace, due, cheap, portion)) offer(plan);
    });
  }
  if (!isMet && workspace.strands) {
    budget.attempt({ work, share: 0.7 }, (portion) => paceFor(run, due, offer, portion));
  }
  return conflict;
}

/**
 * Deadlines alone leave a short job that is late, or has time to spare, behind all others. This has each job due within
 * a multiple of its flow time in the cheap plan, and narrows down on the least multiple that keeps the weight on time.
 */
function promote(run: Run, deadline: Float64Array, cheap: Plan): void {
  const { workspace, incumbent, budget, settings } = run;
  const { release } = workspace.problem;
  const { completion, missed } = incumbent.best?.plan as Plan;
  budget.attempt({ work: WORK_PER_MS * settings.timeLimitMs, share: 0.4 }, (portion) => {
    for (let [low, high] = [0, Math.log(LARGEST_MULTIPLE)]; high - low > 0.1 && !incumbent.isCloseEnough;) {
      const middle = (low + high) / 2;
      const due = cheap.completion.map((time, job) => {
        const hope = release[job] + Math.ceil(Math.exp(middle) * (time - release[job]));
        return completion[job] <= deadline[job] ? Math.min(hope, deadline[job]) : hope;
      });
      let isKept = false;
      const offer: Offer = (plan) => {
        incumbent.offerPlan(plan, 'priority');
        isKept ||= plan.missed <= missed;
      };
      offer(workspace.plan(sortedBy(due, cheap.order), portion));
      if (!isKept) intersect(run, due, offer, portion);
      [low, high] = isKept ? [low, middle] : [middle, high];
    }
  });
}

/** On a matroid, the paper's intersection meets the due times or names jobs that cannot all keep theirs. */
function intersect(
  { workspace }: Run,
  due: Float64Array,
  offer: Offer,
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

/** Has the chosen jobs complete in the sequence of their due times. The others get what is left. */
function paceFor(
  { workspace, incumbent, lpSolvers }: Run,
  chosen: Float64Array,
  offer: Offer,
  budget: Budget,
): void {
  const { staging, problem } = workspace;
  const guide = incumbent.best?.plan as Plan;
  const latest = staging.dueOfStages(chosen.map((time) => (time < problem.horizon ? time : Infinity)));
  const paced = (margin: number): Plan | undefined =>
    pace(
      workspace,
      guide,
      latest,
      latest.map((time) => time - margin),
      lpSolvers.program,
      budget,
    );
  const first = paced(0);
  if (!first) return;
  offer(first);
  // Rounding adds about a tick for each task at most. A job that is later than that fell short in the LP.
  const lateness = largest(
    first.completion.map((time, job) => time - chosen[job]).filter((ticks) => ticks <= problem.taskCount),
  );
  const second = lateness > 0 && paced(MARGIN * lateness);
  if (second) offer(second);
}
