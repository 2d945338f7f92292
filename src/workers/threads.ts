import { Piscina } from 'piscina';
import { LIMITS } from '../instance/limits.js';
import type { Progress } from '../instance/types.js';
import type { Errand, Notice, Posting, Reply, Slice } from './messages.js';
import { ServiceError } from './problems.js';
import type { ServiceSettings } from './settings.js';

export interface Supervision {
  readonly signal: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface ThreadOptions {
  readonly settings: ServiceSettings;
  /** The module that the threads run, if not the solver's. */
  readonly workerFile?: URL;
  /** A thread was ended or lost, and another takes its place. */
  readonly onRestart: () => void;
  readonly onIdleError: (error: Error) => void;
}

/** What a new thread may take to load, before the grace of its first errand begins. */
const START_UP_MS = 120_000;

/** Worker threads under watch: one that overruns, or whose caller has left, is ended and replaced. */
export class Threads {
  /** When each running errand began, by ticket. */
  readonly startTimes = new Map<number, number>();
  private piscina?: Piscina;
  private readonly listeners = new Map<number, (notice: Notice) => void>();
  private tickets = 0;

  constructor(
    readonly count: number,
    private readonly options: ThreadOptions,
  ) {}

  get hasRoom(): boolean {
    return this.startTimes.size < this.count;
  }

  /** Starts the threads, unless they have been started. */
  start(): Piscina {
    if (this.piscina) return this.piscina;
    const {
      workerFile = new URL('./thread.js', import.meta.url),
      settings,
      onRestart,
      onIdleError,
    } = this.options;
    this.piscina = new Piscina({
      filename: new URL('./thread-entry.js', import.meta.url).href,
      workerData: workerFile.href,
      minThreads: this.count,
      maxThreads: this.count,
      idleTimeout: Infinity,
      // A thread that sleeps in its event loop can collect garbage between requests.
      atomics: 'disabled',
      // The process's own flags, such as loaders, would only slow each thread's start.
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: settings.workerHeapMb, maxYoungGenerationSizeMb: 48 },
    });
    this.piscina.on('message', (notice: Notice) => this.listeners.get(notice.ticket)?.(notice));
    this.piscina.on('workerDestroy', onRestart);
    this.piscina.on('error', onIdleError);
    return this.piscina;
  }

  /** Starts the threads and warms them up. */
  async ready(): Promise<void> {
    await Promise.all(Array.from({ length: this.count }, () => this.start().run(undefined)));
  }

  async run(errand: Errand, { signal, onProgress }: Supervision, slice?: Slice): Promise<Reply> {
    const { maxBodyBytes, overrunGraceMs } = this.options.settings;
    const posting: Posting = { ...errand, ticket: this.tickets++, maxBodyBytes, slice };
    const ending = new AbortController();
    const abandon = (): void => ending.abort(signal.reason);
    const overrun = (): void =>
      ending.abort(
        ServiceError.of(
          500,
          'worker-overrun',
          'The solver ran far past its time limit and was stopped. Send fewer jobs.',
        ),
      );
    let watchdog: NodeJS.Timeout | undefined;
    const allow = (ms: number): void => {
      clearTimeout(watchdog);
      watchdog = setTimeout(overrun, ms + overrunGraceMs);
    };
    allow(START_UP_MS);
    signal.addEventListener('abort', abandon);
    this.startTimes.set(posting.ticket, performance.now());
    this.listeners.set(posting.ticket, ({ hasBegun, timeLimitMs, progress }) => {
      if (progress) onProgress?.(progress);
      if (hasBegun) allow(0);
      if (timeLimitMs !== undefined) allow(Math.max(0, Math.min(timeLimitMs, LIMITS.timeLimitMs)));
    });
    try {
      return (await this.start().run(posting, { signal: ending.signal })) as Reply;
    } catch (error) {
      if (ending.signal.aborted) throw ending.signal.reason;
      if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      throw ServiceError.of(
        413,
        'out-of-memory',
        'The request needs more memory than a worker has. Send fewer jobs, or raise WORKER_HEAP_MB.',
      );
    } finally {
      clearTimeout(watchdog);
      signal.removeEventListener('abort', abandon);
      this.startTimes.delete(posting.ticket);
      this.listeners.delete(posting.ticket);
    }
  }

  async close(): Promise<void> {
    this.piscina?.off('workerDestroy', this.options.onRestart);
    await this.piscina?.destroy();
  }
}
