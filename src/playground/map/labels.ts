import { textWidth } from '../text-width.js';
import type { Atlas } from './atlas.js';
import { labelOf } from './captions.js';
import type { Point } from './layout.js';

const HALF_HEIGHT = 7;
const LONGEST_NAME = 14;
const SIDES = [
  { x: 0, y: 1 },
  { x: 0, y: -1 },
  { x: 1, y: 0 },
  { x: -1, y: 0 },
];

/** Each name goes on the side of its node with the fewest links, among those where it covers nothing else. */
export function placeLabels(
  atlas: Atlas,
  points: Point[],
  width: number,
  radius: number,
): (Point & { text: string })[] {
  const taken = points.map((point) => ({ ...point, halfWidth: radius, halfHeight: radius }));
  return points.flatMap(({ x, y }, place) => {
    const text = labelOf(atlas, place, LONGEST_NAME);
    const halfWidth = textWidth(text) / 2 + 2;
    const neighbours = atlas.channels
      .filter(({ from, to }) => (from === place) !== (to === place))
      .map(({ from, to }) => points[from === place ? to : from]);
    // A name is wide, so links at a flat angle still cross one above or below.
    const linksOn = (side: Point): number =>
      neighbours.filter(
        (next) =>
          side.x * (next.x - x) + side.y * (next.y - y) >
          (side.x ? 0.8 : 0.45) * Math.hypot(next.x - x, next.y - y),
      ).length;
    const spot = SIDES.toSorted((a, b) => linksOn(a) - linksOn(b))
      .map((side) => ({
        x: Math.max(halfWidth, Math.min(width - halfWidth, x + side.x * (radius + 3 + halfWidth))),
        y: y + side.y * (radius + 3 + HALF_HEIGHT),
      }))
      .find((centre) =>
        taken.every(
          (box) =>
            Math.abs(box.x - centre.x) >= box.halfWidth + halfWidth ||
            Math.abs(box.y - centre.y) >= box.halfHeight + HALF_HEIGHT,
        ),
      );
    if (!spot) return [];
    taken.push({ ...spot, halfWidth, halfHeight: HALF_HEIGHT });
    return [{ ...spot, text }];
  });
}
