import type { Answered, Errand, Postponed } from './messages.js';
import { busy, ServiceError } from './problems.js';
import { Threads, type ThreadOptions } from './threads.js';
import { turnOfLarge, turnOfSmall, type TurnRule } from './turns.js';
import { sizeOf, type Turn, type Waiter, type Watch } from './waiter.js';

/** A thread for errands that are stuck behind the solvers. */
interface Spare {
  readonly thread: Threads;
  readonly nextTurn: TurnRule;
}

/** Searches up to the first size are light, and bodies up to the second are small. */
const LIGHT_BYTES = 128 * 1024;
const SMALL_BYTES = 4 * 2 ** 20;
const RECHECK_MS = 50;

function isLight(errand: Errand): boolean {
  return ['verify', 'convert', 'check'].includes(errand.operation) || sizeOf(errand) <= LIGHT_BYTES;
}

/**
 * The solver threads and the bounded queue before them. Light and heavy errands wait in separate lines and
 * take turns. While all solvers are stuck on long errands, two spare threads give slices of time to those that wait:
 * one to small bodies and one to large, since reading a body and making its first schedule cannot be cut short.
 */
export class Pool {
  private readonly solvers: Threads;
  private readonly spares?: Record<'small' | 'large', Spare>;
  private readonly light = new Set<Waiter>();
  private readonly heavy = new Set<Waiter>();
  private servedLightLast = false;
  private recheck?: NodeJS.Timeout;

  constructor(private readonly options: ThreadOptions & { readonly withSpares: boolean }) {
    this.solvers = new Threads(options.settings.workers, options);
    if (!options.withSpares) return;
    this.spares = {
      small: { thread: new Threads(1, options), nextTurn: turnOfSmall },
      large: { thread: new Threads(1, options), nextTurn: turnOfLarge },
    };
  }

  get waiting(): number {
    return this.light.size + this.heavy.size;
  }

  get running(): number {
    return this.allThreads.reduce((sum, { startTimes }) => sum + startTimes.size, 0);
  }

  private get allThreads(): Threads[] {
    return [this.solvers, ...Object.values(this.spares ?? {}).map(({ thread }) => thread)];
  }

  async ready(): Promise<void> {
    // A large body warms its thread up by itself.
    this.spares?.large.thread.start();
    await Promise.all([this.solvers.ready(), this.spares?.small.thread.ready()]);
  }

  /** Throws at once if the errand's line is full. The promise rejects with the signal's reason on abort. */
  run(errand: Errand, watch: Watch): Promise<Answered> {
    const { signal } = watch;
    signal.throwIfAborted();
    const line = isLight(errand) ? this.light : this.heavy;
    if (!this.solvers.hasRoom && line.size >= this.options.settings.maxQueue) {
      throw busy('The queue is full.');
    }
    let leave = (): void => {};
    return new Promise<Answered>((resolve, reject) => {
      const waiter: Waiter = { ...watch, errand, resolve, reject };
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
    await Promise.all(this.allThreads.map((threads) => threads.close()));
  }

  private serve(): void {
    const { solvers, spares, light, heavy } = this;
    while (solvers.hasRoom && this.waiting > 0) {
      this.servedLightLast = heavy.size === 0 || (light.size > 0 && !this.servedLightLast);
      const [waiter] = this.servedLightLast ? light : heavy;
      void this.start({ waiter }, solvers);
    }
    clearTimeout(this.recheck);
    if (!spares || this.waiting === 0) return;
    const stuckMs = performance.now() - Math.max(...solvers.startTimes.values());
    for (const [size, { thread, nextTurn }] of Object.entries(spares)) {
      if (!thread.hasRoom) continue;
      const waiters = [...light, ...heavy].filter(
        ({ errand }) => size === (sizeOf(errand) <= SMALL_BYTES ? 'small' : 'large'),
      );
      const turn = nextTurn(waiters, stuckMs, Date.now());
      if (turn) void this.start(turn, thread);
    }
    if (this.waiting > 0) this.recheck = setTimeout(() => this.serve(), RECHECK_MS);
  }

  private async start({ waiter, slice }: Turn, threads: Threads): Promise<void> {
    this.light.delete(waiter);
    this.heavy.delete(waiter);
    waiter.onState?.('running');
    try {
      const reply = await threads.run(waiter.errand, waiter, slice);
      if (reply.kind === 'answered') waiter.resolve(reply);
      else if (reply.kind === 'refused') waiter.reject(new ServiceError(reply.problem));
      else this.postpone(waiter, slice?.ms ?? Infinity, reply);
    } catch (error) {
      waiter.reject(error);
    }
    this.serve();
  }

  private postpone(waiter: Waiter, sliceMs: number, { timeLimitMs, tookMs }: Postponed): void {
    const { startedAt = Infinity } = waiter.errand;
    waiter.signal.throwIfAborted();
    waiter.errand = { ...waiter.errand, redoMs: sliceMs };
    waiter.postponed = { sliceMs, tookMs, endsAt: startedAt + timeLimitMs };
    waiter.onState?.('queued');
    this.heavy.add(waiter);
  }
}
