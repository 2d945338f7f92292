import { classicBound } from '../bounds/classic-bound.js';
import { CutBound } from '../bounds/cut-bound.js';
import { UNMETERED } from '../limits/budget.js';
import type { Run } from '../search/run.js';
import type { Plan } from '../workspace/workspace.js';

const QUICK_STEPS = 50;
/** The step length is cut whenever a stage of this many steps gains less than this share of the bound, or of the gap. */
const STAGE = 50;
const STALLED = 5e-4;
const STALLED_AGAINST_GAP = 5e-3;
const SLOWDOWN = 0.5;
const SLOWEST = 0.1;
const MOST_STEPS = 1500;

/** Raises the cut bound in two goes, so that a schedule can be sought between them. */
export class BoundRaiser {
  private cutBound?: CutBound;
  private pace = 1;
  private valueAtStage = 0;

  /** With `allowed`, the bound is for the schedules that keep those flow times. */
  constructor(
    private readonly run: Run,
    private readonly allowed?: Float64Array,
  ) {}

  quickly(share: number): void {
    const { workspace, incumbent, budget } = this.run;
    if (incumbent.isCloseEnough) return;
    // The first step gives most of the bound for less than a schedule costs, so every answer gets it.
    this.cutBound = new CutBound(workspace, this.allowed);
    this.cutBound.step(this.pace, UNMETERED);
    this.offer(this.cutBound.value);
    if (!incumbent.isCloseEnough) {
      budget.attempt({}, () => this.offer(classicBound(workspace)));
    }
    this.climb(QUICK_STEPS, share);
  }

  fully(share: number): void {
    this.climb(MOST_STEPS, share);
  }

  private offer(value: number): void {
    this.run.incumbent.offerBound('cuts', this.run.workspace.boundOnCost(value));
  }

  private climb(untilStep: number, share: number): void {
    const { workspace, incumbent, budget } = this.run;
    const bound = this.cutBound;
    if (!bound || incumbent.isCloseEnough || this.pace < SLOWEST) return;
    budget.attempt({ share }, (portion) => {
      while (bound.steps < untilStep && this.pace >= SLOWEST && !incumbent.isCloseEnough) {
        bound.step(this.pace, portion);
        this.offer(bound.value);
        if (bound.steps % STAGE > 0) continue;
        const gap = incumbent.best ? incumbent.cost - workspace.boundOnCost(bound.value) : 0;
        const worthwhile = Math.max(STALLED * bound.value, STALLED_AGAINST_GAP * gap);
        if (bound.value - this.valueAtStage <= worthwhile) this.pace *= SLOWDOWN;
        this.valueAtStage = bound.value;
      }
    });
  }
}

/** If all weight that can be on time alone is so together, every schedule that does as well meets the very same deadlines. */
export function raiseBoundWithDeadlines(run: Run, share: number): void {
  const { problem, loads, deadline } = run.workspace;
  const { completion } = run.incumbent.best?.plan as Plan;
  if (!deadline) return;
  const allowed = deadline.map((time, job) => {
    const ticks = time - problem.release[job];
    return problem.weight[job] > 0 && ticks >= loads.standalone[job] ? ticks : Infinity;
  });
  if (allowed.some((ticks, job) => completion[job] - problem.release[job] > ticks)) return;
  const raiser = new BoundRaiser(run, allowed);
  raiser.quickly(share);
  raiser.fully(share);
}
