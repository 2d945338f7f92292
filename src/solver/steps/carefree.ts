import { Incumbent, type BoundName } from '../search/incumbent.js';
import { offerStandaloneBound, type Run } from '../search/run.js';

/** Of the time, for as long as the cheapest plan misses a deadline. */
const SHARE = 0.4;

/** A run that seeks the least cost alone, and passes all its plans and bounds on to the one that heeds the deadlines. */
export function withoutDeadlines(run: Run, deadline: Float64Array): Run {
  const { workspace, incumbent, budget, settings } = run;
  const { endsAt } = budget;
  const hurriedEnd = (budget.endsAt -= (1 - SHARE) * budget.msLeft);
  const carefree = new Incumbent(
    workspace,
    settings.gap,
    undefined,
    ({ best, bounds }) => {
      for (const [name, value] of Object.entries(bounds)) incumbent.offerBound(name as BoundName, value);
      if (!best || workspace.deadline) return;
      budget.endsAt = workspace.score(best.plan.completion, deadline).missed === 0 ? endsAt : hurriedEnd;
    },
    (plan, maker) => incumbent.offerPlan({ ...plan, ...workspace.score(plan.completion, deadline) }, maker),
  );
  offerStandaloneBound({ ...run, incumbent: carefree });
  return { ...run, incumbent: carefree };
}
