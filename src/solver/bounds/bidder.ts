import { firstAtLeast } from '../../graph/arrays.js';
import type { Workspace } from '../workspace/workspace.js';
import type { PriceModel } from './price-model.js';

/** Draws each job's flow time towards its `centre`, with `strength` × weight × the square of the distance over it. */
export interface Tether {
  readonly centre: Float64Array;
  readonly strength: number;
}

/**
 * Finds what each job would pay at given prices: it chooses its completion, and buys for each piece the cheapest ticks
 * until then. Prices and purchases are by place and then by cell, and the last cell has no end.
 */
export class Bidder {
  readonly price: Float64Array;
  readonly bought: Float64Array;
  /** The sum of the largest payments that were met on the way, which bounds the rounding error. */
  exposure = 0;
  work = 0;
  private readonly cellCount: number;
  /** The job's time, in spans: their cells and lengths, what it pays if it ends with each, and how fast that falls at both ends. */
  private readonly cellOf: Int32Array;
  private readonly length: Float64Array;
  private readonly payment: Float64Array;
  private readonly firstFall: Float64Array;
  private readonly lastFall: Float64Array;
  /** The ticks that a piece holds, the dearest first. */
  private readonly heldPrice: Float64Array;
  private readonly heldTicks: Float64Array;
  private readonly heldCell: Int32Array;

  /** Cell k starts at `times[k]`. By job, `flow` gets its choice, and `reach` is how far it looks. */
  constructor(
    private readonly workspace: Workspace,
    private readonly model: PriceModel,
    private readonly times: Float64Array,
    private readonly flow: Float64Array,
    private readonly reach: Float64Array,
  ) {
    const count = (this.cellCount = times.length);
    this.price = new Float64Array((model.bottlenecksAt.first.length - 1) * count);
    this.bought = new Float64Array(this.price.length);
    this.cellOf = new Int32Array(count + 1);
    this.heldCell = new Int32Array(count + 1);
    [this.length, this.payment, this.firstFall, this.lastFall, this.heldPrice, this.heldTicks] = Array.from(
      { length: 6 },
      () => new Float64Array(count + 1),
    );
  }

  /** Adds the job's purchases to `bought`. Without a tether, returns no more than the least that it can pay in all. */
  bid(job: number, tether?: Tether): number {
    const { length, payment, firstFall, lastFall } = this;
    const { firstPiece } = this.model;
    const weight = this.workspace.problem.weight[job];
    const standalone = this.workspace.loads.standalone[job];
    if (firstPiece[job] === firstPiece[job + 1]) return weight * (this.flow[job] = standalone);
    const soonest = this.listSpans(job, standalone, 0, 0);
    const spans = this.listSpans(job, Math.max(this.reach[job], standalone + 1), standalone, soonest);
    for (let piece = firstPiece[job]; piece < firstPiece[job + 1]; piece++) this.shop(piece, spans, false);

    const centre = tether ? tether.centre[job] : 0;
    const stiffness = tether ? (tether.strength * weight) / centre : 0;
    let ticks = standalone;
    let before = weight * ticks + stiffness * (ticks - centre) ** 2 + payment[soonest - 1];
    let least = before;
    let lastSpan = soonest - 1;
    let lastLength = length[lastSpan];
    this.flow[job] = ticks;
    for (let span = soonest; span < spans; span++) {
      const end = ticks + length[span];
      const after = weight * end + stiffness * (end - centre) ** 2 + payment[span];
      const firstSlope = weight + 2 * stiffness * (ticks - centre) - firstFall[span];
      const lastSlope = weight + 2 * stiffness * (end - centre) - lastFall[span];
      let part = length[span];
      let cost = after;
      // Within a span the cost is convex, and so lies above the tangents at its ends.
      if (firstSlope < 0 && lastSlope > 0) {
        part = Math.max(0, Math.min(part, (after - before - lastSlope * part) / (firstSlope - lastSlope)));
        cost = before + firstSlope * part;
        if (tether) part = (length[span] * firstSlope) / (firstSlope - lastSlope);
        if (tether) cost = before + (firstSlope * part) / 2;
      }
      if (cost < least) {
        least = cost;
        lastSpan = span;
        lastLength = part;
        this.flow[job] = ticks + part;
      }
      ticks = end;
      before = after;
    }
    length[lastSpan] = lastLength;
    this.exposure += weight * ticks + payment[soonest - 1];
    for (let piece = firstPiece[job]; piece < firstPiece[job + 1]; piece++) {
      this.shop(piece, lastSpan + 1, true);
    }
    // Past this, the wait alone costs more; or the tether does.
    const paid = least - weight * centre;
    this.reach[job] =
      1.1 *
      (tether && tether.strength > 0
        ? Math.min(least / weight, centre + Math.sqrt(Math.max(0, paid) / stiffness) + 1)
        : least / weight);
    return Math.min(least, weight * ticks);
  }

  /** Lists the spans between two flow times, from this index on. Returns the index after them. */
  private listSpans(job: number, until: number, from: number, index: number): number {
    const { times, cellCount } = this;
    const release = this.workspace.problem.release[job];
    for (let cell = firstAtLeast(times, release + from + 1) - 1, now = from; now < until; cell++, index++) {
      const end = cell + 1 < cellCount ? Math.min(until, times[cell + 1] - release) : until;
      this.cellOf[index] = cell;
      this.length[index] = end - now;
      this.payment[index] = this.firstFall[index] = this.lastFall[index] = 0;
      now = end;
    }
    return index;
  }

  /** Goes through the spans, and trades the piece's dearest ticks for cheaper ones. With `buys`, it takes those that it ends with. */
  private shop(piece: number, spans: number, buys: boolean): void {
    const { price, cellOf, length, payment, firstFall, lastFall, heldPrice, heldTicks, heldCell } = this;
    const row = this.model.placeOf[piece] * this.cellCount;
    const rate = this.model.rate[piece];
    let wanted = this.model.ticks[piece];
    let dearest = 0;
    let count = 0;
    let paid = 0;
    let moves = 0;
    for (let span = 0; span < spans; span++) {
      const offer = price[row + cellOf[span]];
      if (wanted > 0 || heldPrice[dearest] > offer) {
        let taken = Math.min(wanted, length[span]);
        let left = length[span] - taken;
        wanted -= taken;
        if (dearest < count && heldPrice[dearest] > offer) {
          firstFall[span] += rate * (heldPrice[dearest] - offer);
        }
        while (left > 0 && dearest < count && heldPrice[dearest] > offer) {
          const traded = Math.min(left, heldTicks[dearest]);
          paid -= traded * heldPrice[dearest];
          taken += traded;
          left -= traded;
          if ((heldTicks[dearest] -= traded) <= 0) dearest++;
        }
        if (dearest < count && heldPrice[dearest] > offer) {
          lastFall[span] += rate * (heldPrice[dearest] - offer);
        }
        paid += taken * offer;
        let at = count++;
        for (; at > dearest && heldPrice[at - 1] < offer; at--, moves++) {
          heldPrice[at] = heldPrice[at - 1];
          heldTicks[at] = heldTicks[at - 1];
          heldCell[at] = heldCell[at - 1];
        }
        heldPrice[at] = offer;
        heldTicks[at] = taken;
        heldCell[at] = cellOf[span];
      }
      payment[span] += rate * paid;
    }
    for (let at = dearest; buys && at < count; at++) this.bought[row + heldCell[at]] += rate * heldTicks[at];
    this.work += 20 + 3 * spans + 10 * count + 3 * moves;
  }
}
