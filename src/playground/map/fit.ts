import { largest } from '../../graph/arrays.js';
import type { Place } from './atlas.js';
import type { Point } from './layout.js';
import { widthsOf } from './tiers.js';

const MARGIN = 28;
const TIER_GAP = 85;
/** The room that a node needs along its tier, when that runs across the page and when it runs down. */
const [ROOM_ACROSS, ROOM_DOWN] = [46, 32];
const MOST_ROOM_ACROSS = 170;
const LONGEST_MESH = 720;

export interface Fitted {
  readonly points: Point[];
  readonly height: number;
}

/** Scales a layout to pixels. It is turned on its side where that gives the nodes more room. */
export function fitInto(width: number, places: Place[], points: Point[]): Fitted {
  return places[0].tier === undefined ? fitMesh(width, points) : fitTiers(width, places, points);
}

function fitTiers(width: number, places: Place[], points: Point[]): Fitted {
  const widths = widthsOf(Int32Array.from(places, ({ tier = 0 }) => tier));
  const widest = largest(widths);
  if (widest * ROOM_ACROSS > width) {
    const height = widest * ROOM_DOWN + MARGIN;
    const turned = points.map(({ x, y }) => ({
      x: (width * (0.5 - y)) / widths.length,
      y: MARGIN / 2 + x * (height - MARGIN),
    }));
    return { points: turned, height };
  }
  const used = Math.min(width, widest * MOST_ROOM_ACROSS);
  const height = (widths.length - 1) * TIER_GAP + 2 * MARGIN;
  return {
    points: points.map(({ x, y }) => ({
      x: (width - used) / 2 + x * used,
      y: height - MARGIN + y * TIER_GAP,
    })),
    height,
  };
}

function fitMesh(width: number, points: Point[]): Fitted {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const spanOf = (values: number[]): number => Math.max(...values) - Math.min(...values);
  const spread = (values: number[], centre: number, length: number): number[] =>
    values.map(
      (value) =>
        centre + length * (spanOf(values) ? (value - Math.min(...values)) / spanOf(values) - 0.5 : 0),
    );
  const side = 120 * Math.sqrt(points.length);
  const across = Math.min(width - 3 * MARGIN, 1.8 * side);
  const down = Math.min(LONGEST_MESH, side, side ** 2 / across);
  const isTurned = across > down !== spanOf(xs) > spanOf(ys);
  const lefts = spread(isTurned ? ys : xs, width / 2, across);
  const tops = spread(isTurned ? xs : ys, MARGIN + down / 2, down);
  return { points: lefts.map((x, place) => ({ x, y: tops[place] })), height: down + 2 * MARGIN };
}
