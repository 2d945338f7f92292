import t from 'tap';
import { Digraph } from '#dist/graph/digraph.js';
import { Distances } from '#dist/graph/distances.js';
import { FewestHops } from '#dist/graph/fewest-hops.js';
import { widthFinder } from '#dist/graph/widths.js';
import { dice, times } from '../support/instances.js';

const NODES = 7;
const meter = { spend() {} };

/** The arcs of every path without a loop. */
function allPaths(arcs, from, to, seen = [from]) {
  if (from === to) return [[]];
  return arcs.flatMap(({ tail, head }, arc) =>
    tail === from && !seen.includes(head)
      ? allPaths(arcs, head, to, [...seen, head]).map((rest) => [arc, ...rest])
      : [],
  );
}

t.test('the searches agree with a list of all paths', async (t) => {
  for (let seed = 0; seed < 30; seed++) {
    const { roll } = dice(seed);
    const arcs = times(roll(4, 16), () => ({
      tail: roll(0, NODES - 1),
      head: roll(0, NODES - 1),
      capacity: roll(1, 3),
    }));
    const bothWays = arcs.flatMap((arc) => [arc, { ...arc, tail: arc.head, head: arc.tail }]);
    const length = Float64Array.from(arcs, () => roll(0, 4));
    const lengthOf = (path) => path.reduce((all, arc) => all + length[arc], 0);
    const network = new Digraph(NODES, arcs);
    const [hops, distances, widthBetween] = [
      new FewestHops(network),
      new Distances(network),
      widthFinder(network),
    ];
    const [found, expected] = [[], []];
    for (let to = 0; to < NODES; to++) {
      hops.aimAt(to);
      distances.aimAt(to, length);
      for (let from = 0; from < NODES; from++) {
        const paths = allPaths(arcs, from, to);
        const least = Math.min(...paths.map(lengthOf));
        const widths = allPaths(bothWays, from, to).map((path) =>
          Math.min(...path.map((arc) => bothWays[arc].capacity)),
        );
        const fewest = paths.filter((path) => paths.every((other) => other.length >= path.length));
        expected.push([fewest.map(String).sort(), least, least, Math.max(0, ...widths)]);
        const count = hops.countFrom(from);
        const distance = distances.from(from, meter);
        found.push([
          count > 0 ? hops.pathsFrom(from, count).map(String).sort() : [],
          distance,
          distance < Infinity ? lengthOf(distances.pathFrom(from)) : Infinity,
          widthBetween(from, to),
        ]);
      }
    }
    t.same(found, expected, `seed ${seed}`);
  }
});
