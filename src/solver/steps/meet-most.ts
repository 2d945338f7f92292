import { sortedBy } from '../../graph/sorting.js';
import { planWithMargins } from '../admission/punctual-orders.js';
import { UNMETERED } from '../limits/budget.js';
import { WHOLE_TICKS } from '../dispatch/moments.js';
import type { Run } from '../search/run.js';
import { isBetter, type Score } from '../workspace/score.js';
import type { Plan } from '../workspace/workspace.js';
import { choose, selectionFor } from './choose-jobs.js';
import { intersect, realise, type Offer } from './realise.js';

const WORK_PER_MS = 6e4;
const MOST_CHOICES = 30;
const LARGEST_MULTIPLE = 1000;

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
