import { floatColumn, intColumn } from '../../../graph/arrays.js';
import type { Pieces } from './pieces.js';
import type { Ways } from './ways.js';

/** A row is a limit in one interval, which some piece loads. */
export interface Rows {
  /** Piece p has the hops from `firstHop[p]` up to `firstHop[p + 1]`. Each takes so much of a row for a unit. */
  readonly firstHop: Int32Array;
  readonly rowOfHop: Int32Array;
  readonly takeOfHop: Float64Array;
  /** By row. The key is its limit × the number of intervals + its interval, and the load is in ticks. */
  readonly key: Float64Array;
  readonly interval: Int32Array;
  readonly load: Float64Array;
}

export function rowsOf({ limits, take, resourceCount }: Ways, pieces: Pieces, intervalCount: number): Rows {
  // Each row's number, from 1. Few tasks have a rate of their own, so those rows go in a map.
  const [shared, own] = [new Int32Array(resourceCount * intervalCount), new Map<number, number>()];
  const firstHop = new Int32Array(pieces.way.length + 1);
  const [rowOfHop, takeOfHop] = [intColumn(), floatColumn()];
  const [keys, intervals, load] = [floatColumn(), intColumn(), floatColumn()];
  pieces.way.forEach((way, piece) => {
    for (let at = limits.first[way]; at < limits.first[way + 1]; at++) {
      const key = limits.items[at] * intervalCount + pieces.interval[piece];
      let number = key < shared.length ? shared[key] : own.get(key);
      if (!number) {
        keys.push(key);
        intervals.push(pieces.interval[piece]);
        load.push(0);
        number = keys.length;
        if (key < shared.length) shared[key] = number;
        else own.set(key, number);
      }
      load.values[number - 1] += take[at] * pieces.amount[piece];
      rowOfHop.push(number - 1);
      takeOfHop.push(take[at]);
    }
    firstHop[piece + 1] = rowOfHop.length;
  });
  return {
    firstHop,
    rowOfHop: rowOfHop.view(),
    takeOfHop: takeOfHop.view(),
    key: keys.view(),
    interval: intervals.view(),
    load: load.view(),
  };
}
