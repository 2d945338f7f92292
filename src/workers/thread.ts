import { getHeapStatistics } from 'node:v8';
import { parentPort } from 'node:worker_threads';
import { forgetLpSolvers, loadLpSolvers } from '../solver/lp/lp-solvers.js';
import type { Posting, Reply } from './messages.js';
import { perform } from './perform.js';
import { warmUp } from './warm-up.js';

/** Memory outside the heap, most of it WebAssembly's, that a thread may keep between requests. */
const MOST_KEPT_BYTES = 256 * 2 ** 20;

await loadLpSolvers();

/** The entry point of a worker thread. A call without a posting, made when the service starts, warms it up. */
export default async function work(posting?: Posting): Promise<Reply | undefined> {
  if (!posting) return warmUp().then(() => undefined);
  try {
    return await perform(posting, (notice) => parentPort?.postMessage(notice));
  } catch (error) {
    forgetLpSolvers();
    throw error;
  } finally {
    if (getHeapStatistics().external_memory > MOST_KEPT_BYTES) forgetLpSolvers();
  }
}
