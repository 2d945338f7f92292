import { LAST_SLICE_MS, type Answered, type Errand } from './messages.js';
import { busy, ServiceError } from './problems.js';
import { isRaised } from './stop-flag.js';
import { Threads, type Supervision, type ThreadOptions } from './threads.js';

export interface Watch extends Supervision {
  /** Called as the errand gets a thread, and as it goes back to waiting. */
  readonly onState?: (state: 'running' | 'queued') => void;
}

interface Waiter extends Watch {
  errand: Errand;
  readonly resolve: (answer: Answered) => void;
  readonly reject: (error: unknown) => void;
  /** The express thread takes it once the solvers have been stuck this long, or at the time `dueAt`. */
  patienceMs: number;
  dueAt: number;
}

/** Bodies up to the first size are light, and up to the second may use the express thread. */
const LIGHT_BYTES = 128 * 1024;
const EXPRESS_BYTES = 4 * 2 ** 20;
/** Gzipped JSON is about a tenth of its own size. */
const GZIP_RATIO = 10;
const FIRST_PATIENCE_MS = 300;
const LONGEST_SLICE_MS = 3000;
const RECHECK_MS = 50;

/** The size that counts: nothing, for an errand that is no search. */
function bulkOf({ operation, body }: Errand): number {
  const isSearch = operation !== 'verify' && operation !== 'convert' && operation !== 'check';
  return isSearch ? body.bytes.length * (body.isGzipped ? GZIP_RATIO : 1) : 0;
}

/**
 * The solver threads and the bounded queue before them. Light and heavy errands wait in separate lines and
 * take turns. While all solvers are stuck on long errands, an express thread gives a waiting one as much time
 * as those have had, so only a shorter errand gets past them, or one that is stopped or nearly out of time.
 */
export class Pool {
  private readonly solvers: Threads;
  private readonly express?: Threads;
  private readonly light = new Set<Waiter>();
  private readonly heavy = new Set<Waiter>();
  private servedLightLast = false;
  private recheck?: NodeJS.Timeout;

  constructor(private readonly options: ThreadOptions & { readonly withExpress: boolean }) {
    this.solvers = new Threads(options.settings.workers, options);
    if (options.withExpress) this.express = new Threads(1, options);
  }

  get waiting(): number {
    return this.light.size + this.heavy.size;
  }

  get running(): number {
    return this.solvers.startTimes.size + (this.express?.startTimes.size ?? 0);
  }

  async ready(): Promise<void> {
    await Promise.all([this.solvers.ready(), this.express?.ready()]);
  }

  /** Throws at once if the errand's line is full. The promise rejects with the signal's reason on abort. */
  run(errand: Errand, watch: Watch): Promise<Answered> {
    const { signal } = watch;
    signal.throwIfAborted();
    const bulk = bulkOf(errand);
    const line = bulk <= LIGHT_BYTES ? this.light : this.heavy;
    if (!this.solvers.hasRoom && line.size >= this.options.settings.maxQueue) {
      throw busy('The queue is full.');
    }
    let leave = (): void => {};
    return new Promise<Answered>((resolve, reject) => {
      const patienceMs = bulk <= EXPRESS_BYTES ? FIRST_PATIENCE_MS : Infinity;
      const waiter: Waiter = { ...watch, errand, resolve, reject, patienceMs, dueAt: Infinity };
      leave = () => {
        if (this.light.delete(waiter) || this.heavy.delete(waiter)) waiter.reject(signal.reason);
      };
      signal.addEventListener('abort', leave);
      line.add(waiter);
      this.serve();
    }).finally(() => signal.removeEventListener('abort', leave));
  }

  async close(): Promise<void> {
    clearTimeout(this.recheck);
    for (const line of [this.light, this.heavy]) {
      for (const waiter of line) waiter.reject(busy('The service is stopping.'));
      line.clear();
    }
    await Promise.all([this.solvers.close(), this.express?.close()]);
  }

  private serve(): void {
    const { solvers, express, light, heavy } = this;
    while (solvers.hasRoom && this.waiting > 0) {
      this.servedLightLast = heavy.size === 0 || (light.size > 0 && !this.servedLightLast);
      const [waiter] = this.servedLightLast ? light : heavy;
      void this.start(waiter, solvers);
    }
    clearTimeout(this.recheck);
    if (!express?.hasRoom || this.waiting === 0) return;
    const stuckMs = performance.now() - Math.max(...solvers.startTimes.values());
    const waiters = [...light, ...heavy];
    const stopped = waiters.find(({ errand }) => isRaised(errand.stop) && bulkOf(errand) <= EXPRESS_BYTES);
    const waiter = waiters.find(({ patienceMs, dueAt }) => patienceMs <= stuckMs || dueAt <= Date.now());
    if (stopped) void this.start(stopped, express);
    else if (waiter) void this.start(waiter, express, Math.min(stuckMs, LONGEST_SLICE_MS));
    else this.recheck = setTimeout(() => this.serve(), RECHECK_MS);
  }

  private async start(waiter: Waiter, threads: Threads, sliceMs = Infinity): Promise<void> {
    this.light.delete(waiter);
    this.heavy.delete(waiter);
    waiter.onState?.('running');
    try {
      const reply = await threads.run(waiter.errand, waiter, sliceMs);
      if (reply.kind === 'answered') waiter.resolve(reply);
      else if (reply.kind === 'refused') waiter.reject(new ServiceError(reply.problem));
      else this.postpone(waiter, sliceMs, reply.timeLimitMs);
    } catch (error) {
      waiter.reject(error);
    }
    this.serve();
  }

  /** It gets a slice three times as long when it can, and the last of its time limit if that is running. */
  private postpone(waiter: Waiter, sliceMs: number, timeLimitMs: number): void {
    const { startedAt = Infinity } = waiter.errand;
    waiter.signal.throwIfAborted();
    waiter.errand = { ...waiter.errand, redoMs: sliceMs };
    waiter.patienceMs = sliceMs < LONGEST_SLICE_MS ? 3 * sliceMs : Infinity;
    waiter.dueAt = startedAt + timeLimitMs - LAST_SLICE_MS;
    waiter.onState?.('queued');
    this.heavy.add(waiter);
  }
}
