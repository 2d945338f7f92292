import type { Answered, Errand } from './messages.js';
import { busy, ServiceError } from './problems.js';
import { Threads, type Supervision, type ThreadOptions } from './threads.js';

export interface Watch extends Supervision {
  /** Called as the errand gets a thread, and as it goes back to waiting. */
  readonly onState?: (state: 'running' | 'queued') => void;
}

interface Waiter extends Watch {
  readonly errand: Errand;
  readonly resolve: (answer: Answered) => void;
  readonly reject: (error: unknown) => void;
  /** From when the express thread may take it, on the scale of `performance.now()`. */
  expressAt: number;
}

/** A body up to this size is small. Gzipped JSON is about a tenth of its own size. */
const SMALL_BYTES = 128 * 1024;
const GZIP_RATIO = 10;
/** The express thread steps in once every other has been on its errand this long, and stays this long on one. */
const STUCK_MS = 300;
const SLICE_MS = 2000;
const RECHECK_MS = 50;

/** Whether it is small, or no search at all. */
function isLight({ operation, body }: Errand): boolean {
  const isSearch = operation === 'schedule' || operation === 'lower-bound' || operation === 'feasibility';
  return !isSearch || body.bytes.length * (body.isGzipped ? GZIP_RATIO : 1) <= SMALL_BYTES;
}

/**
 * The solver threads and the bounded queue before them. Light and heavy errands wait in separate lines and
 * take turns. While long solves hold all the threads, one more serves the light line, a slice at a time.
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
    const line = isLight(errand) ? this.light : this.heavy;
    if (!this.solvers.hasRoom && line.size >= this.options.settings.maxQueue)
      throw busy('The queue is full.');
    let leave = (): void => {};
    return new Promise<Answered>((resolve, reject) => {
      const waiter: Waiter = {
        ...watch,
        errand,
        resolve,
        reject,
        expressAt: line === this.light ? 0 : Infinity,
      };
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
    const now = performance.now();
    const areStuck = [...solvers.startTimes.values()].every((time) => now - time >= STUCK_MS);
    const waiter = areStuck ? [...light, ...heavy].find(({ expressAt }) => expressAt <= now) : undefined;
    if (waiter) void this.start(waiter, express, SLICE_MS);
    else this.recheck = setTimeout(() => this.serve(), RECHECK_MS);
  }

  private async start(waiter: Waiter, threads: Threads, sliceMs?: number): Promise<void> {
    this.light.delete(waiter);
    this.heavy.delete(waiter);
    waiter.onState?.('running');
    try {
      const reply = await threads.run(waiter.errand, waiter, sliceMs);
      if (reply.kind === 'answered') waiter.resolve(reply);
      else if (reply.kind === 'refused') waiter.reject(new ServiceError(reply.problem));
      else this.postpone(waiter, reply.timeLimitMs);
    } catch (error) {
      waiter.reject(error);
    }
    this.serve();
  }

  /** It proved heavy. If its time limit is already running, it gets the last slice of that in any case. */
  private postpone(waiter: Waiter, timeLimitMs: number): void {
    const { startedAt = Infinity } = waiter.errand;
    waiter.signal.throwIfAborted();
    waiter.expressAt = performance.now() + (startedAt + timeLimitMs - Date.now()) - SLICE_MS;
    waiter.onState?.('queued');
    this.heavy.add(waiter);
  }
}
