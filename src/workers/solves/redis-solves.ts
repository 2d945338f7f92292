import { once } from 'node:events';
import type { SolveStatus } from '../../instance/types.js';
import { busy, ServiceError } from '../problems.js';
import type { Runtime } from '../runtime.js';
import { RedisLink } from './redis-link.js';
import { hasEnded, keyReused, newSolveId, type Solves, type Submission } from './solves.js';

/** Enough to write the largest body, and short enough that a hung Redis does not hang the callers. */
const COMMAND_TIMEOUT_MS = 3000;

/** The API's side of solves that live in Redis. While Redis is away, every call fails at once with a 503. */
export class RedisSolves implements Solves {
  private readonly link: RedisLink;

  constructor(
    private readonly runtime: Runtime,
    url: string,
  ) {
    this.link = new RedisLink(runtime, url, {
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      autoResendUnfulfilledCommands: false,
      commandTimeout: COMMAND_TIMEOUT_MS,
    });
    runtime.metrics.watch('coflow_solves_pending', 'Solves in Redis that are queued or running.', () =>
      this.link.records.pendingIds().then(
        ({ length }) => length,
        () => NaN,
      ),
    );
  }

  /** Waits for the first try to connect, whichever way it goes. */
  async connect(): Promise<void> {
    await once(this.link.redis, 'ready', { signal: AbortSignal.timeout(COMMAND_TIMEOUT_MS) }).catch(() => {});
  }

  submit(submission: Submission): Promise<SolveStatus> {
    return this.guarded(async () => {
      const id = await this.link.records.create(newSolveId(), submission);
      if (id === 'reused') throw keyReused();
      if (id === 'full') throw busy('The queue of solves is full.');
      const status = (await this.link.records.status(submission.owner, id)) ?? { id, state: 'queued' };
      if (!hasEnded(status)) await this.link.enqueue(id);
      return status;
    });
  }

  status(owner: string, id: string): Promise<SolveStatus | undefined> {
    return this.guarded(() => this.link.records.status(owner, id));
  }

  result(owner: string, id: string): Promise<Uint8Array | undefined> {
    const { records } = this.link;
    return this.guarded(async () => ((await records.status(owner, id)) ? records.result(id) : undefined));
  }

  stop(owner: string, id: string): Promise<SolveStatus | undefined> {
    const { records } = this.link;
    return this.guarded(async () => {
      const status = await records.status(owner, id);
      if (status) await records.stop(id);
      return status;
    });
  }

  remove(owner: string, id: string): Promise<SolveStatus | undefined> {
    const { records } = this.link;
    return this.guarded(async () => {
      const status = await records.status(owner, id);
      if (!status) return undefined;
      await (hasEnded(status) ? records.forget(id) : records.end(id, { state: 'cancelled' }));
      return hasEnded(status) ? status : records.status(owner, id);
    });
  }

  isAvailable(): Promise<boolean> {
    return this.link.redis.ping().then(
      () => true,
      () => false,
    );
  }

  isAwaited(): boolean {
    return false;
  }

  close(): Promise<void> {
    return this.link.close();
  }

  private async guarded<Result>(action: () => Promise<Result>): Promise<Result> {
    try {
      return await action();
    } catch (error) {
      if (error instanceof ServiceError) throw error;
      if (this.link.isConnected) {
        this.runtime.log.warn({ cause: (error as Error).message }, 'a Redis command failed');
      }
      throw ServiceError.of(
        503,
        'store-unavailable',
        'The store of solves cannot be reached. Retry shortly, or use /schedule.',
      );
    }
  }
}
