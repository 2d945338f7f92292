import { distinctSorted, firstAtLeast, floats, lookUp, pick } from '../../graph/arrays.js';
import { groupBy, ownersOf, type Groups } from '../../graph/groups.js';
import type { Meter } from '../../graph/meter.js';
import type { Workspace } from '../workspace/workspace.js';
import { Bidder, type Tether } from './bidder.js';
import { growth, MOMENTUM } from './growth.js';
import { priceModelOf, type PriceModel } from './price-model.js';

/** A price of 0 moves as if it were this share of the weight that waits. */
const SEED = 1e-3;
/** Where the demand is erratic, a price moves less. This share of the mean square is kept from step to step. */
const MEMORY = 0.95;

/**
 * The dual of the paper's LP, for any fabric. Each bottleneck has a price in each cell of time. What the jobs would pay
 * for their waits and their work, less the worth of all capacity, is a bound at any prices. Those rise where demand is
 * above capacity and fall elsewhere. Completions are not tied to the cells, so a coarse grid only makes it less tight.
 */
export class PriceBound {
  static readonly FIRST_PACE = 0.18;
  static readonly FEWEST_CELLS = 32;
  /** By job: the flow time that it chose last. */
  readonly flow: Float64Array;
  /** Of the last step. */
  work = 0;
  private readonly model: PriceModel;
  private readonly placesAt: Groups & { take: Float64Array };
  private readonly reach: Float64Array;
  private bidder?: Bidder;
  /** Cell k starts at `times[k]`. The last one is free. */
  private times: Float64Array = new Float64Array();
  private seed: Float64Array = new Float64Array();
  /** By cell and then by bottleneck: the price of a tick, and its sum since `startMean`. */
  private price: Float64Array = new Float64Array();
  private priceSum: Float64Array = new Float64Array();
  /** The same way: demand over capacity, and the running means of its excess and of the square of that. */
  private demand: Float64Array = new Float64Array();
  private excess: Float64Array = new Float64Array();
  private square: Float64Array = new Float64Array();
  private summed = 0;

  constructor(private readonly workspace: Workspace) {
    const model = (this.model = priceModelOf(workspace));
    const { first, items } = groupBy(model.bottlenecksAt.items, model.bottleneckCount);
    this.placesAt = {
      first,
      items: lookUp(ownersOf(model.bottlenecksAt.first), items),
      take: pick(model.take, items),
    };
    this.flow = workspace.loads.standalone.slice();
    this.reach = this.flow.map((ticks) => 2 * ticks);
  }

  /** With more, its tables would take over 150 MB. */
  get mostCells(): number {
    return 4e6 / (this.model.bottleneckCount + this.model.bottlenecksAt.first.length);
  }

  /** Goes on with about this many cells, most of them where jobs arrive and, by these times, complete. */
  useGrid(cells: number, completion: Float64Array): void {
    const { bottleneckCount: count } = this.model;
    const [oldTimes, oldPrice] = [this.times, this.price];
    const times = (this.times = gridOf(
      this.workspace.problem.release,
      completion,
      Math.min(cells, this.mostCells),
    ));
    const waiting = waitingWeight(this.workspace, times, completion);
    this.seed = waiting.map((weight) => SEED * weight);
    this.price = new Float64Array(times.length * count);
    for (let cell = 0; cell + 1 < times.length; cell++) {
      const old = firstAtLeast(oldTimes, (times[cell] + times[cell + 1]) / 2) - 1;
      if (old < 0) this.price.fill(waiting[cell] / count / 2, cell * count, (cell + 1) * count);
      else this.price.set(oldPrice.subarray(old * count, (old + 1) * count), cell * count);
    }
    this.priceSum = new Float64Array(this.price.length);
    this.excess = new Float64Array(this.price.length);
    this.demand = new Float64Array(this.price.length);
    this.square = new Float64Array(this.price.length).fill(1);
    this.bidder = new Bidder(this.workspace, this.model, times, this.flow, this.reach);
  }

  /** Lets the jobs bid, and moves the prices. Without a tether, returns the bound of those that they met. */
  step(pace: number, meter: Meter, tether?: Tether): number {
    const bidder = this.bidder as Bidder;
    const income = this.post(bidder);
    let paid = 0;
    for (let job = 0; job < this.flow.length; job++) {
      paid += bidder.bid(job, tether);
      if (job % 1024 === 1023) meter.spend(this.takeWork(bidder));
    }
    this.adjust(bidder, pace);
    meter.spend(this.takeWork(bidder));
    return (
      paid -
      income -
      4 *
        Number.EPSILON *
        (bidder.exposure + income) *
        (this.price.length + this.model.ticks.length + this.flow.length)
    );
  }

  /** Forgets the prices so far, for `settle`. */
  startMean(): void {
    this.priceSum.fill(0);
    this.summed = 0;
  }

  /** Goes on from the mean of the recent prices, which lacks their noise. */
  settle(): void {
    this.price = floats(this.price.length, (at) => this.priceSum[at] / this.summed);
  }

  private takeWork(bidder: Bidder): number {
    const { work } = bidder;
    this.work += work;
    bidder.work = 0;
    return work;
  }

  /** Gives each place the prices of its bottlenecks. Returns the worth of all capacity. */
  private post(bidder: Bidder): number {
    const { times, price } = this;
    const { first, items, take } = this.placesAt;
    const count = this.model.bottleneckCount;
    const [posted, cells] = [bidder.price, times.length];
    // Adding up in one short row keeps the work in the cache.
    const row = new Float64Array(posted.length / cells);
    let income = 0;
    let work = 6 * price.length + 3 * posted.length;
    for (let cell = 0; cell + 1 < cells; cell++) {
      for (let bottleneck = 0; bottleneck < count; bottleneck++) {
        const each = price[cell * count + bottleneck];
        if (each === 0) continue;
        const end = first[bottleneck + 1];
        income += each * (times[cell + 1] - times[cell]);
        for (let at = first[bottleneck]; at < end; at++) row[items[at]] += each * take[at];
        work += 15 + end - first[bottleneck];
      }
      for (let place = 0; place < row.length; place++) {
        posted[place * cells + cell] = row[place];
        row[place] = 0;
      }
    }
    bidder.bought.fill(0);
    [bidder.exposure, bidder.work, this.work] = [0, work, 0];
    return income;
  }

  private adjust(bidder: Bidder, pace: number): void {
    const { times, price, priceSum, excess, seed, demand, square } = this;
    const { bought } = bidder;
    const { bottlenecksAt, take, bottleneckCount: count } = this.model;
    const { first, items } = bottlenecksAt;
    let work = 0;
    for (let place = 0; place + 1 < first.length; place++) {
      for (let cell = 0; cell + 1 < times.length; cell++) {
        const amount = bought[place * times.length + cell];
        if (amount === 0) continue;
        const rate = amount / (times[cell + 1] - times[cell]);
        for (let at = first[place]; at < first[place + 1]; at++) {
          demand[cell * count + items[at]] += rate * take[at];
        }
        work += 2 * (first[place + 1] - first[place]);
      }
    }
    for (let cell = 0; cell + 1 < times.length; cell++) {
      for (let at = cell * count; at < (cell + 1) * count; at++) {
        const over = demand[at] - 1;
        demand[at] = 0;
        excess[at] = MOMENTUM * excess[at] + (1 - MOMENTUM) * over;
        square[at] = MEMORY * square[at] + (1 - MEMORY) * (over * over + 0.01);
        if (price[at] === 0 && excess[at] <= 0) continue;
        price[at] = Math.max(
          0,
          (price[at] + seed[cell]) * growth((pace * excess[at]) / Math.sqrt(square[at])) - seed[cell],
        );
        priceSum[at] += price[at];
      }
    }
    this.summed++;
    bidder.work += work;
  }
}

/** Three quarters of the cuts go by the number of events, and the rest by time. */
function gridOf(release: Float64Array, completion: Float64Array, cells: number): Float64Array {
  const events = distinctSorted([...release, ...completion]);
  const last = events.length - 1;
  const stride = 2 ** Math.round(Math.log2(events.length / (0.75 * cells)));
  const times = [events[last]];
  for (let at = 0; at < last; at += stride) {
    const event = Math.floor(at);
    times.push(events[event] + Math.floor((at - event) * (events[event + 1] - events[event])));
  }
  const sorted = distinctSorted(times);
  const longest = (events[last] - events[0]) / (cells / 4);
  sorted.subarray(1).forEach((end, cell) => {
    const parts = Math.ceil((end - sorted[cell]) / longest);
    for (let part = 1; part < parts; part++) {
      times.push(sorted[cell] + Math.floor(((end - sorted[cell]) * part) / parts));
    }
  });
  return distinctSorted(times);
}

/** By cell: the weight of the jobs that are present in it. */
function waitingWeight({ problem }: Workspace, times: Float64Array, completion: Float64Array): Float64Array {
  const change = new Float64Array(times.length + 1);
  problem.weight.forEach((weight, job) => {
    change[firstAtLeast(times, problem.release[job] + 1) - 1] += weight;
    change[firstAtLeast(times, completion[job])] -= weight;
  });
  let waiting = 0;
  return floats(times.length, (cell) => Math.max(0, (waiting += change[cell])));
}
