import { largest } from '../../graph/arrays.js';
import { planPunctually } from '../admission/punctual-orders.js';
import type { Budget } from '../limits/budget.js';
import { meetDeadlines } from '../paper/intersect/meet-deadlines.js';
import { pace } from '../pacing/pace.js';
import type { Run } from '../search/run.js';
import { TooLarge } from '../limits/too-large.js';
import type { Plan } from '../workspace/workspace.js';

/** For each of ordering and pacing. */
const WORK_PER_MS = 6e4;
/** Whole ticks can make a paced job late. The LP is then told to keep this many times that lateness in hand. */
const MARGIN = 2;

export type Offer = (plan: Plan) => void;

/** Tries to meet these due times. Returns jobs that are proved unable to all meet theirs, if it finds any. */
export function realise(
  run: Run,
  due: Float64Array,
  cheap: Plan,
  ordersAnyway: boolean,
): number[] | undefined {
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

/** On a matroid, the paper's intersection meets the due times or names jobs that cannot all keep theirs. */
export function intersect(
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
