import type { Meter } from '../../graph/meter.js';
import { seededRandom } from '../../graph/random.js';
import type { LoadedProblem } from '../loads/loads.js';
import { LaneOrder, type Direction } from './lane-order.js';

/** How far a job looks for a better position. */
const MOST_STEPS = 600;
/** In units of the job's own weight × standalone time: the rise at which a sweep ends, and the first noise. */
const GIVE_UP = 2;
const FIRST_HEAT = 0.1;
/** Noise almost never makes up for more than this many times its scale. */
const NOISE_REACH = 12;
const DESCENT_PASSES = 8;
const DIRECTIONS: Direction[] = [1, -1];

/** Improves an order by moving one job at a time to its best position, at first with noise. */
export class OrderSearch {
  private readonly current: LaneOrder;
  private kept: { order: Int32Array; cost: number };
  private readonly random: () => number;

  constructor(
    private readonly workspace: LoadedProblem,
    caution: number,
    start: Int32Array,
    seed = 1,
  ) {
    this.random = seededRandom(seed);
    this.kept = { order: start, cost: Infinity };
    this.current = new LaneOrder(workspace, caution);
  }

  /** The best order so far, also when a search was cut short. */
  get best(): Int32Array {
    return this.current.cost < this.kept.cost ? this.current.order.slice() : this.kept.order;
  }

  /** Where the search has ended. */
  get latest(): Int32Array {
    return this.current.order.slice();
  }

  /** What the lanes promise for the best order. */
  get cost(): number {
    return this.kept.cost;
  }

  /** Goes on from this order if it is the best so far. */
  consider(order: Int32Array, meter: Meter): void {
    this.keep();
    this.current.reset(order, meter);
    this.keep();
  }

  /** Moves jobs until none gains, or for a few passes. */
  descend(meter: Meter): void {
    Array.from(this.cool(0, meter));
  }

  /** Cools over this many passes, and then descends. It pauses now and then, and says whether a pass has ended. */
  *cool(passes: number, meter: Meter): Generator<boolean> {
    this.consider(this.best, meter);
    for (let pass = 0; pass < passes; pass++) yield* this.pass(FIRST_HEAT * (1 - pass / passes), meter);
    for (
      let pass = 0, before = Infinity;
      pass < DESCENT_PASSES && this.current.cost < before * (1 - 1e-6);
      pass++
    ) {
      before = this.current.cost;
      yield* this.pass(0, meter);
    }
  }

  private keep(): void {
    const { order, cost } = this.current;
    if (cost < this.kept.cost) this.kept = { order: order.slice(), cost };
  }

  private *pass(heat: number, meter: Meter): Generator<boolean> {
    const { current } = this;
    for (const [turn, job] of current.order.toReversed().entries()) {
      this.move(job, heat, meter);
      if (turn % 256 === 255) yield false;
    }
    // Sorting by completion brings rivals next to each other, and costing afresh clears rounding error.
    this.consider(current.byCompletion(), meter);
    yield true;
  }

  /** Gumbel noise on the costs picks each position with its Boltzmann probability. */
  private move(job: number, heat: number, meter: Meter): void {
    const { current, random } = this;
    const { first } = this.workspace.loads.lanes.entriesOfJob;
    if (first[job] === first[job + 1]) return;
    const scale = this.workspace.loads.pull[job] * this.workspace.loads.standalone[job];
    const noise = (): number => (heat > 0 ? heat * scale * Math.log(-Math.log(random())) : 0);
    const { changes } = current;
    const best = { change: noise() - 1e-9 * scale, direction: DIRECTIONS[0], steps: 0 };
    for (const direction of DIRECTIONS) {
      const reach = current.sweep(job, direction, MOST_STEPS, GIVE_UP * scale, false, meter);
      for (let steps = 1; steps <= reach; steps++) {
        if (
          changes[steps] === changes[steps - 1] ||
          changes[steps] > best.change + NOISE_REACH * heat * scale
        ) {
          continue;
        }
        const change = changes[steps] + noise();
        if (change < best.change) Object.assign(best, { change, direction, steps });
      }
    }
    if (best.steps > 0) current.sweep(job, best.direction, best.steps, Infinity, true, meter);
  }
}
