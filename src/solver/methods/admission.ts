import { largest } from '../../graph/arrays.js';
import { fitted } from '../admission/admit.js';
import { planPunctually } from '../admission/punctual-orders.js';
import { Selection } from '../admission/selection.js';
import { WHOLE_TICKS } from '../dispatch/moments.js';
import { pace } from '../pacing/pace.js';
import { meetDeadlines } from '../paper/intersect/meet-deadlines.js';
import { offerEach, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import { isBetter, type Score } from '../workspace/score.js';
import type { Plan } from '../workspace/workspace.js';
import { choose, CHOICE_WORK } from './most-met.js';

/** Gets the most weight on time: chooses jobs, meets their deadlines, and learns from failure. Each round works harder. */
export function* admission(run: Run): Steps {
  const { workspace, incumbent, lpSolvers, budget } = run;
  const { deadline } = workspace.problem;
  if (!deadline) return;
  const selection = new Selection(workspace, deadline, lpSolvers.program);
  const { possible } = selection;
  incumbent.offerMostMet(selection.mostMet);
  // A schedule that can only just be on time cannot spare the little that rounded rates lose.
  if (workspace.moments.isRounded && incumbent.plan.missed > 0) workspace.moments = WHOLE_TICKS;
  const scoreOf = (due: Float64Array): Score => ({ ...workspace.score(due), cost: Infinity });
  const quick = fitted(workspace, possible, possible, budget);
  for (let work = CHOICE_WORK / 16; incumbent.plan.missed > 0; work *= 4) {
    const tried = new Set<string>();
    for (let hasLearnt = true; hasLearnt;) {
      const wanted = yield* choose(run, selection, work);
      const choices = wanted ? [fitted(workspace, wanted, possible, budget), quick] : [quick];
      hasLearnt = false;
      for (const due of choices.sort((a, b) => scoreOf(b).met - scoreOf(a).met)) {
        if (!isBetter(scoreOf(due), incumbent.plan) || tried.has(due.join())) continue;
        tried.add(due.join());
        const conflict = yield* realise(run, due, work);
        if (conflict && selection.ruleOut(conflict)) hasLearnt = true;
      }
    }
    if (incumbent.meetsMost) return;
  }
}

/** Tries to meet these due times. Returns jobs that are proved unable to all meet theirs, if it finds any. */
function* realise(run: Run, due: Float64Array, work: number): Generator<number, number[] | undefined> {
  const { workspace, matroid, incumbent, budget } = run;
  yield work;
  if (matroid && workspace.isExact) {
    const verdict = budget.attempt(4 * work, () => meetDeadlines(workspace, matroid, due, budget));
    if (verdict && !('timetable' in verdict)) return verdict.jobs;
    if (verdict) return void incumbent.offerPlan(verdict);
  }
  yield* offerEach(run, planPunctually(workspace, due, incumbent.cheapest as Plan, budget));
  if (!workspace.strands || incumbent.plan.completion.every((time, job) => time <= due[job])) {
    return undefined;
  }
  yield work;
  budget.attempt(4 * work, () => paceFor(run, due));
  return undefined;
}

/** Has the chosen jobs complete in the sequence of their due times. The others get what is left. */
function paceFor({ workspace, incumbent, lpSolvers, budget }: Run, chosen: Float64Array): void {
  const { staging, problem } = workspace;
  const guide = incumbent.plan;
  const latest = staging.dueOfStages(chosen.map((time) => (time < problem.horizon ? time : Infinity)));
  const paced = (margin: number): Plan | undefined =>
    pace(
      workspace,
      guide,
      latest,
      latest.map((time) => time - margin),
      lpSolvers.program,
      budget,
    ).plan;
  const first = paced(0);
  if (!first) return;
  incumbent.offerPlan(first);
  // Whole ticks add about one for each task at most, so the LP is told to keep twice that lateness in hand. A job that
  // is later fell short in the LP.
  const lateness = largest(
    first.completion.map((time, job) => time - chosen[job]).filter((ticks) => ticks <= problem.taskCount),
  );
  const second = lateness > 0 && paced(2 * lateness);
  if (second) incumbent.offerPlan(second);
}
