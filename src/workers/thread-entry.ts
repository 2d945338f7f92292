import { parentPort, workerData } from 'node:worker_threads';
import type { Notice, Posting } from './messages.js';
import type solverWork from './thread.js';

const { default: work } = (await import(workerData as string)) as { default: typeof solverWork };

/** Loads the module named in `workerData`, and says when it takes up a posting, which piscina does not. */
export default function enter(posting?: Posting): ReturnType<typeof work> {
  if (posting) parentPort?.postMessage({ ticket: posting.ticket, hasBegun: true } satisfies Notice);
  return work(posting);
}
