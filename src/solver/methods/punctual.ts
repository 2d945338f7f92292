import { sortedBy } from '../../graph/sorting.js';
import { fitted, possibleAlone } from '../admission/admit.js';
import { planForDues, planPunctually, planWithMargins } from '../admission/punctual-orders.js';
import { meetDeadlines } from '../paper/intersect/meet-deadlines.js';
import { offerEach, WAIT, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import type { Plan } from '../workspace/workspace.js';

/** While the cheapest plan is not the most punctual: seeks plans between the two. */
export function* punctual(run: Run): Steps {
  const { workspace, incumbent, budget, planWork } = run;
  const { deadline } = workspace.problem;
  if (!deadline) return;
  const possible = possibleAlone(workspace, deadline);
  for (let last = { cheap: incumbent.plan, met: -1 }; ;) {
    yield 10 * planWork;
    const [cheap, { met, missed }] = [incumbent.cheapest as Plan, incumbent.plan];
    if ((missed === 0 && cheap === incumbent.best) || (last.cheap === cheap && last.met === met)) {
      yield WAIT;
      continue;
    }
    last = { cheap, met };
    if (!incumbent.meetsMost) {
      yield* offerEach(run, planWithMargins(workspace, possible, cheap, budget));
      yield* offerEach(
        run,
        planPunctually(workspace, fitted(workspace, possible, possible, budget), cheap, budget),
      );
    }
    yield* offerEach(run, planPunctually(workspace, workspace.keptDeadlines(incumbent.plan), cheap, budget));
    yield* promote(run, cheap);
  }
}

/**
 * Deadlines alone leave a short job that is late, or has time to spare, behind all others. This has each job due within
 * a multiple of its flow time in the cheap plan, and narrows down on the least multiple that keeps the weight on time.
 */
function* promote({ workspace, matroid, incumbent, budget, planWork }: Run, cheap: Plan): Steps {
  const { release, jobCount } = workspace.problem;
  const { missed } = incumbent.plan;
  const kept = workspace.keptDeadlines(incumbent.plan);
  for (let [low, high] = [1, 1000]; high > 1.1 * low;) {
    const middle = Math.sqrt(low * high);
    const due = cheap.completion.map((time, job) =>
      Math.min(kept[job], release[job] + Math.ceil(middle * (time - release[job]))),
    );
    yield planWork;
    let plan = planForDues(workspace, sortedBy(due, cheap.order), due, budget);
    incumbent.offerPlan(plan);
    if (plan.missed > missed && matroid && workspace.isExact) {
      yield (planWork * jobCount) / 20;
      const verdict = meetDeadlines(workspace, matroid, due, budget);
      if ('timetable' in verdict) incumbent.offerPlan((plan = verdict));
    }
    [low, high] = plan.missed <= missed ? [low, middle] : [middle, high];
  }
}
