import type { Api } from '../api.js';
import type { Template } from '../request.js';
import { play, type Outcome } from './play.js';
import { RIVALS, type Rival } from './rivals.js';

/** Past the main answer, all comparisons together get this share of the time limit, within these bounds. */
const BUDGET = { share: 0.25, leastMs: 2000, mostMs: 30_000 };
/** Each request for those that are missing gets this many times the last budget. */
const MORE = { factor: 4, leastMs: 60_000 };

const [FAIR, ...RULES] = RIVALS;

/**
 * Decides when the rivals of one solve run. Fair sharing may run beside the solve, once that has a worker.
 * The rules follow its answer, one at a time, so that a slow fair sharing need not leave the page with nothing.
 */
export class Comparisons {
  readonly outcomes = new Map<Rival, Outcome>(RIVALS.map((rival) => [rival, { state: 'pending' }]));
  onChange = (): void => {};
  private readonly running = new Map<Rival, AbortController>();
  private budgetMs: number;
  private expiry?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly api: Api,
    private readonly template: Template,
    private readonly timeLimitMs: number,
  ) {
    this.budgetMs = Math.min(BUDGET.mostMs, Math.max(BUDGET.leastMs, BUDGET.share * timeLimitMs));
  }

  get isPending(): boolean {
    return this.rivalsThatAre('pending').length > 0;
  }

  /** Those that another try might bring in. */
  get missing(): Rival[] {
    return this.rivalsThatAre('late', 'cancelled', 'failed');
  }

  get nextBudgetMs(): number {
    return Math.max(MORE.leastMs, MORE.factor * this.budgetMs);
  }

  /** A busy service may send a running solve back to its queue, where nothing of ours may be ahead of it. */
  followSolve(isRunning: boolean): void {
    if (isRunning) void this.run(FAIR);
    else this.hangUp();
  }

  /** Runs all that are pending, until the budget is spent. */
  finish(): void {
    this.expiry = setTimeout(() => this.end('late'), this.budgetMs);
    void this.run(FAIR);
    this.runNextRule();
    this.onChange();
  }

  retry(): void {
    this.budgetMs = this.nextBudgetMs;
    for (const rival of this.missing) this.outcomes.set(rival, { state: 'pending' });
    this.finish();
  }

  end(state: 'late' | 'cancelled'): void {
    clearTimeout(this.expiry);
    this.hangUp();
    for (const rival of this.rivalsThatAre('pending')) this.outcomes.set(rival, { state });
    this.onChange();
  }

  private rivalsThatAre(...states: Outcome['state'][]): Rival[] {
    return [...this.outcomes].filter(([, { state }]) => states.includes(state)).map(([rival]) => rival);
  }

  private hangUp(): void {
    for (const exchange of this.running.values()) exchange.abort();
    this.running.clear();
  }

  private runNextRule(): void {
    const rule = RULES.find((each) => this.outcomes.get(each)?.state === 'pending');
    if (rule) void this.run(rule);
  }

  private async run(rival: Rival): Promise<void> {
    if (this.running.has(rival) || this.outcomes.get(rival)?.state !== 'pending') return;
    const exchange = new AbortController();
    this.running.set(rival, exchange);
    const outcome = await play(
      this.api,
      this.template,
      rival,
      this.timeLimitMs + this.budgetMs,
      exchange.signal,
    );
    if (exchange.signal.aborted) return;
    this.running.delete(rival);
    this.outcomes.set(rival, outcome);
    if (rival !== FAIR) this.runNextRule();
    if (!this.isPending) clearTimeout(this.expiry);
    this.onChange();
  }
}
