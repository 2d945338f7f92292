import { Queue } from 'bullmq';
import { Redis, type RedisOptions } from 'ioredis';
import type { Logger } from 'pino';
import type { Runtime } from '../runtime.js';
import { FORMAT_VERSION, RedisRecords } from './redis-records.js';

export const QUEUE_NAME = 'solves';
export const QUEUE_PREFIX = 'coflow:queue';

/** One connection to Redis, with the records and the queue on it. It reconnects for as long as it is open. */
export class RedisLink {
  readonly redis: Redis;
  readonly records: RedisRecords;
  private queue?: Queue;

  constructor({ settings, log }: Runtime, url: string, options: RedisOptions) {
    this.redis = new Redis(url, { ...options, retryStrategy: (tries) => Math.min(100 * tries, 1000) });
    this.records = new RedisRecords(this.redis, settings);
    logOutages(this.redis, log);
  }

  get isConnected(): boolean {
    return this.redis.status === 'ready';
  }

  /** Makes sure that a job stands for the solve. BullMQ ignores an id that it already has. */
  async enqueue(id: string): Promise<void> {
    // Made on first use, and asking Redis nothing, since a queue whose start fails stays broken.
    this.queue ??= new Queue(QUEUE_NAME, {
      connection: this.redis,
      prefix: QUEUE_PREFIX,
      skipVersionCheck: true,
      skipWaitingForReady: true,
      streams: { events: { maxLen: 100 } },
    }).on('error', () => {});
    await this.queue.add(
      'solve',
      { version: FORMAT_VERSION },
      { jobId: `solve-${id}`, removeOnComplete: true, removeOnFail: true },
    );
  }

  async close(): Promise<void> {
    await this.queue?.close();
    this.redis.disconnect();
  }
}

export const solveIdOf = (jobId = ''): string => jobId.slice('solve-'.length);

/** One line an outage. Only the message is logged, since a client's errors can carry commands and passwords. */
function logOutages(redis: Redis, log: Logger): void {
  let isLogged = false;
  redis.on('error', ({ message }: Error) => {
    if (!isLogged) log.warn({ cause: message }, 'Redis is unreachable');
    isLogged = true;
  });
  redis.on('ready', () => {
    log.info('connected to Redis');
    isLogged = false;
  });
}
