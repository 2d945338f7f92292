import { sum } from '../../graph/arrays.js';
import { Heaps, NONE } from '../../graph/heaps.js';
import type { Budget } from '../limits/budget.js';
import { WAIT, type Entry } from './method.js';
import { Progress } from './progress.js';
import type { Run } from './run.js';
import { Worker } from './worker.js';

/**
 * Hands out work, a step at a time, to the method that has had the least for what it gains. That goes on until all parts
 * are proved or have stalled, the time is up, or `afterStep` has seen enough.
 */
export function shareWork(
  runs: readonly Run[],
  methods: readonly Entry[],
  budget: Budget,
  afterStep: () => 'enough' | undefined,
): void {
  const stakes = stakesOf(runs);
  const workers = runs.flatMap((run, part) => {
    const progress = new Progress(run);
    return methods.map((entry) => new Worker(run, entry, progress, stakes[part]));
  });
  const queue = Heaps.single(workers.length);
  workers.forEach((_, index) => queue.set(index, 0));
  try {
    for (let index = queue.pop(); index !== NONE && !budget.cutShortBy; index = queue.pop()) {
      const worker = workers[index];
      const { best, cheapest } = worker.run.incumbent;
      if (!worker.step()) continue;
      if (afterStep()) return;
      if (worker.turn < WAIT) queue.set(index, worker.turn);
      if (worker.run.incumbent.best === best && worker.run.incumbent.cheapest === cheapest) continue;
      for (let mate = index - (index % methods.length), end = mate + methods.length; mate < end; mate++) {
        if (!queue.has(mate)) queue.set(mate, 0);
      }
    }
  } finally {
    for (const worker of workers) worker.dismiss();
  }
}

/** By part: its claim to work, for its share of the tasks and for that of the cost. */
function stakesOf(runs: readonly Run[]): number[] {
  const tasks = runs.map(({ workspace }) => 1 + workspace.problem.taskCount);
  const costs = runs.map(({ incumbent }) => incumbent.best?.cost ?? incumbent.bound);
  const [allTasks, allCosts] = [sum(tasks), sum(costs)];
  return tasks.map((count, part) => count / allTasks + (costs[part] / allCosts || 0));
}
