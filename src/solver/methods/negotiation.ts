import { negotiateDeadlines } from '../deadlines/negotiation.js';
import { promisedFlow } from '../priority/targets.js';
import type { Steps } from '../search/method.js';
import type { Run } from '../search/run.js';

/** On a matroid: hopes for sooner completions, and lets the intersection's conflicts push them back until they can be met. */
export function* negotiation(run: Run): Steps {
  const { workspace, matroid, incumbent, budget, planWork } = run;
  if (!matroid || !workspace.isExact) return;
  const work = (planWork * workspace.problem.jobCount) / 20;
  yield work;
  for (let round = 0; ; round++) {
    const best = incumbent.plan;
    const promise = promisedFlow(workspace, best.order, 0.5, budget);
    if (workspace.costOf((job) => Math.ceil(promise[job])) >= best.cost && best === incumbent.cheapest) {
      yield Infinity;
      continue;
    }
    const hope =
      round === 0 && best === incumbent.cheapest
        ? promise
        : workspace.flowsOf(best.completion).map((ticks) => 0.95 * ticks);
    const talks = negotiateDeadlines(workspace, matroid, hope, workspace.keptDeadlines(best), 1, budget);
    let step = talks.next();
    for (; !step.done; step = talks.next()) yield work;
    if (step.value) incumbent.offerPlan(step.value);
    yield work;
    while (incumbent.best === best) yield Infinity;
  }
}
