import { Worker } from 'bullmq';
import type { Progress } from '../../instance/types.js';
import type { Payload } from '../messages.js';
import { problemOf, ServiceError } from '../problems.js';
import type { Runtime } from '../runtime.js';
import { newStopFlag, raise } from '../stop-flag.js';
import { QUEUE_NAME, QUEUE_PREFIX, RedisLink, solveIdOf } from './redis-link.js';
import type { Ending } from './redis-records.js';
import { errandFor } from './solves.js';

const REPORT_EVERY_MS = 200;
/** A solve that has outlived this many workers is probably what ends them. */
const MOST_STARTS = 10;

/** Takes solves from Redis and runs them in this process's pool. */
export class RedisWorker {
  private readonly link: RedisLink;
  private readonly worker: Worker;
  private readonly mending: NodeJS.Timeout;

  constructor(
    private readonly runtime: Runtime,
    url: string,
  ) {
    const { workers, solveLockMs } = runtime.settings;
    // Commands wait out an outage, so a finished result is written when Redis is back.
    this.link = new RedisLink(runtime, url, { maxRetriesPerRequest: null });
    this.worker = new Worker(QUEUE_NAME, (job) => this.solve(solveIdOf(job.id)), {
      connection: this.link.redis,
      prefix: QUEUE_PREFIX,
      concurrency: workers,
      lockDuration: solveLockMs,
      stalledInterval: solveLockMs / 2,
      maxStalledCount: MOST_STARTS,
      runRetryDelay: 1000,
    });
    this.worker.on('error', (error) => this.warn(error));
    this.worker.on('failed', (_, error) => this.warn(error));
    this.mending = setInterval(() => void this.mend().catch((error: Error) => this.warn(error)), solveLockMs);
  }

  get isConnected(): boolean {
    return this.link.isConnected;
  }

  /** Takes no more solves, and waits for those that it has. */
  async close(): Promise<void> {
    clearInterval(this.mending);
    await this.worker.close(!this.isConnected && this.runtime.pool.running === 0);
    await this.link.close();
  }

  private async solve(id: string): Promise<void> {
    const started = await this.link.records.start(id);
    if (!started) return;
    this.runtime.log.info({ solve: id, start: started.starts }, 'solve started');
    const lost = ServiceError.of(
      500,
      'worker-lost',
      `${MOST_STARTS} workers were lost on this solve. Give the workers more memory.`,
    );
    const ending: Ending =
      started.starts > MOST_STARTS
        ? { state: 'failed', error: lost.problem }
        : await this.run(id, started.body);
    await this.link.records.end(id, ending);
    this.runtime.log.info({ solve: id, state: ending.state }, 'solve ended');
  }

  private async run(id: string, body: Payload): Promise<Ending> {
    const cancel = new AbortController();
    const stop = newStopFlag();
    let progress: Progress | undefined;
    const report = async (): Promise<void> => {
      const wish = this.isConnected && (await this.link.records.report(id, progress));
      if (wish === 'cancel') cancel.abort();
      if (wish === 'stop') raise(stop);
    };
    const reporting = setInterval(
      () => void report().catch((error: Error) => this.warn(error)),
      REPORT_EVERY_MS,
    );
    try {
      const { answer } = await this.runtime.run(errandFor(body, stop), {
        signal: cancel.signal,
        onProgress: (latest) => (progress = latest),
      });
      return { state: 'done', result: answer.bytes, progress };
    } catch (err) {
      if (cancel.signal.aborted) return { state: 'cancelled' };
      const error = problemOf(err);
      if (error.status === 500) this.runtime.log.error({ err, solve: id }, 'a solve failed');
      return { state: 'failed', error };
    } finally {
      clearInterval(reporting);
    }
  }

  /** Gives a job to every pending solve that lacks one, as when an API process died between the two writes. */
  private async mend(): Promise<void> {
    if (!this.isConnected) return;
    for (const id of await this.link.records.pendingIds()) await this.link.enqueue(id);
  }

  private warn({ message }: Error): void {
    if (this.isConnected) this.runtime.log.warn({ cause: message }, 'the queue reported an error');
  }
}
