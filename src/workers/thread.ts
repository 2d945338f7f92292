import { getHeapStatistics } from 'node:v8';
import { parentPort } from 'node:worker_threads';
import { schedule } from '../operations/schedule.js';
import { forgetLpSolvers } from '../solver/relaxation/lp-solvers.js';
import type { Posting, Reply } from './messages.js';
import { perform } from './perform.js';

/** Memory outside the heap, most of it WebAssembly's, that a thread may keep between requests. */
const MOST_KEPT_BYTES = 256 * 2 ** 20;

// Loads the LP solvers and compiles the common code, which the first request should not pay for.
await schedule({ model: { type: 'partition' }, jobs: [{ id: 0, tasks: [{ machine: 0 }] }] });

/** The entry point of a worker thread. Without a posting, it only shows that the thread is ready. */
export default async function work(posting?: Posting): Promise<Reply | undefined> {
  try {
    return posting && (await perform(posting, (notice) => parentPort?.postMessage(notice)));
  } catch (error) {
    forgetLpSolvers();
    throw error;
  } finally {
    if (getHeapStatistics().external_memory > MOST_KEPT_BYTES) forgetLpSolvers();
  }
}
