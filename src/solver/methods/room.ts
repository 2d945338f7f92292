import { promisedFlow } from '../priority/targets.js';
import { WAIT, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';

/** Whether the best plan is dearer than the lanes promise, so that sharing the fabric in a better way could gain. */
export function hasRoom({ workspace, incumbent, budget }: Run): boolean {
  const promise = promisedFlow(workspace, (incumbent.cheapest ?? incumbent.plan).order, 0, budget);
  return incumbent.cost > 1.02 * workspace.costOf((job) => Math.ceil(promise[job]));
}

export function* awaitRoom(run: Run): Steps {
  while (!hasRoom(run)) yield WAIT;
}

/** For a method that takes no account of deadlines: waits until the cheapest plan is also as punctual as any. */
export function* awaitSlack({ incumbent }: Run): Steps {
  while (!incumbent.meetsMost || incumbent.best !== incumbent.cheapest) yield WAIT;
}
