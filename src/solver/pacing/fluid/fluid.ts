import { floats, smallest } from '../../../graph/arrays.js';
import type { Meter } from '../../../graph/meter.js';
import { seededRandom } from '../../../graph/random.js';
import type { Plan, Workspace } from '../../workspace/workspace.js';
import { Events } from './events.js';
import { piecesOf, renewPieces, type Pieces } from './pieces.js';
import { rowsOf, type Rows } from './rows.js';
import type { Ways } from './ways.js';

/**
 * A schedule in fractions, improved by the method of multipliers. Each limit has a price in each interval between two
 * events, which rises with its overload. In turn, each task moves its work to where it is cheapest, and each completion
 * moves to where its weight balances the prices on both sides. So a task with slack gives way, whatever its job's rank.
 */
export class Fluid {
  readonly events: Events;
  pieces: Pieces;
  private rows: Rows;
  /** By row: its price where it is just full. */
  private multiplier: Float64Array;
  /** By interval: its length, and how fast a price there rises with a tick of overload. */
  private length: Float64Array = new Float64Array();
  private stiffness: Float64Array = new Float64Array();
  /** By task: what it pays for its last unit. */
  private readonly worth: Float64Array;
  /** By piece, while its task moves: its amount if the task's worth were 0, and how fast that grows with the worth. */
  private aim: Float64Array = new Float64Array();
  private ease: Float64Array = new Float64Array();
  private readonly random = seededRandom(6);

  /** Starts from the work of a plan, and from these completions. No job is to end after its `latest`. */
  constructor(
    private readonly workspace: Workspace,
    readonly ways: Ways,
    start: Plan,
    completion: Float64Array,
    private readonly latest: Float64Array,
  ) {
    const { problem } = workspace;
    this.events = new Events(problem, completion);
    this.pieces = piecesOf(problem, ways, this.events, start);
    this.rows = rowsOf(ways, this.pieces, this.events.time.length);
    this.multiplier = new Float64Array(this.rows.key.length);
    this.worth = new Float64Array(problem.taskCount).fill(Infinity);
  }

  /** Lets events pass each other, and offers the tasks new pieces. An overload of 100% is to cost `firmness` × the weight that waits. */
  renew(firmness: number, meter: Meter): void {
    const {
      workspace: { problem },
      ways,
      events,
    } = this;
    events.sort();
    const { time } = events;
    const waiting = events.waitingWeight();
    const lightest = smallest(problem.weight.filter(Boolean));
    this.length = floats(time.length, (interval) => (time[interval + 1] ?? time[interval]) - time[interval]);
    this.stiffness = this.length.map(
      (ticks, interval) =>
        (firmness * Math.max(lightest, waiting[interval])) /
        (ticks + events.usualLength(interval) * 0.5 + 0.1),
    );
    const [shared, own] = [new Float64Array(ways.resourceCount * time.length), new Map<number, number>()];
    this.rows.key.forEach((key, row) => {
      if (key < shared.length) shared[key] = this.multiplier[row];
      else own.set(key, this.multiplier[row]);
    });
    this.pieces = renewPieces(problem, ways, events, this.pieces, shared, this.worth, this.random, meter);
    const { key, rowOfHop } = (this.rows = rowsOf(ways, this.pieces, time.length));
    this.multiplier = floats(key.length, (row) =>
      key[row] < shared.length ? shared[key[row]] : (own.get(key[row]) ?? 0),
    );
    this.aim = new Float64Array(this.pieces.way.length);
    this.ease = new Float64Array(this.pieces.way.length);
    meter.spend(20 * rowOfHop.length + 2 * shared.length);
  }

  /** Moves all tasks, all completions, and then the multipliers by this share of what the overloads add to the prices. */
  sweep(learning: number, meter: Meter): void {
    const { multiplier, stiffness, length } = this;
    const { interval, load, rowOfHop } = this.rows;
    for (let task = 0; task < this.worth.length; task++) this.moveWork(task);
    this.moveCompletions();
    for (let row = 0; row < load.length; row++) {
      multiplier[row] = Math.max(
        0,
        multiplier[row] + learning * stiffness[interval[row]] * (load[row] - length[interval[row]]),
      );
    }
    meter.spend(5 * rowOfHop.length + 12 * this.aim.length + 6 * load.length);
  }

  /** One step of Newton's method, to where all pieces in use cost the same. */
  private moveWork(task: number): void {
    const { aim, ease, multiplier, stiffness, length } = this;
    const { first, interval, amount } = this.pieces;
    const { firstHop, rowOfHop, takeOfHop, load } = this.rows;
    const from = first[task];
    const to = first[task + 1];
    for (let piece = from; piece < to; piece++) {
      const at = interval[piece];
      let cost = 0;
      let curvature = 0;
      let steepest = 0;
      for (let hop = firstHop[piece]; hop < firstHop[piece + 1]; hop++) {
        const take = takeOfHop[hop];
        const price = multiplier[rowOfHop[hop]] + stiffness[at] * (load[rowOfHop[hop]] - length[at]);
        if (take > steepest) steepest = take;
        if (price <= 0) continue;
        cost += take * price;
        curvature += take * take;
      }
      ease[piece] = 1 / (stiffness[at] * Math.max(curvature, steepest * steepest));
      aim[piece] = amount[piece] - cost * ease[piece];
    }
    const worth = this.levelOf(from, to, this.workspace.problem.size[task]);
    this.worth[task] = Math.max(0, worth);
    for (let piece = from; piece < to; piece++) {
      const change = Math.max(0, aim[piece] + worth * ease[piece]) - amount[piece];
      if (change === 0) continue;
      amount[piece] += change;
      for (let hop = firstHop[piece]; hop < firstHop[piece + 1]; hop++) {
        load[rowOfHop[hop]] += takeOfHop[hop] * change;
      }
    }
  }

  /** The worth at which these pieces add up to the size, by Michelot's method. */
  private levelOf(from: number, to: number, size: number): number {
    const { aim, ease } = this;
    for (let level = Infinity; ;) {
      let aims = 0;
      let eases = 0;
      for (let piece = from; piece < to; piece++) {
        if (aim[piece] + level * ease[piece] <= 0) continue;
        aims += aim[piece];
        eases += ease[piece];
      }
      const next = (size - aims) / eases;
      if (!(next < level)) return level;
      level = next;
    }
  }

  private moveCompletions(): void {
    const { multiplier, stiffness, length, latest } = this;
    const { interval, load } = this.rows;
    const { time, event, origin } = this.events;
    const { weight, release } = this.workspace.problem;
    const { standalone } = this.workspace.loads;
    // By interval: the sum of its prices, and how fast that falls as it grows longer.
    const [pressure, curvature] = [new Float64Array(time.length), stiffness.slice()];
    for (let row = 0; row < load.length; row++) {
      const at = interval[row];
      const price = multiplier[row] + stiffness[at] * (load[row] - length[at]);
      if (price <= 0) continue;
      pressure[at] += price;
      curvature[at] += stiffness[at];
    }
    for (let place = 1; place < time.length; place++) {
      const job = event[place];
      if (job >= weight.length || standalone[job] === 0) continue;
      const wish =
        time[place] +
        (pressure[place - 1] - pressure[place] - weight[job]) / (curvature[place - 1] + curvature[place]);
      const change =
        Math.max(release[job] - origin + standalone[job], Math.min(latest[job] - origin, wish)) - time[place];
      time[place] += change;
      length[place - 1] += change;
      length[place] -= change;
      pressure[place] += (curvature[place] - stiffness[place]) * change;
    }
  }
}
