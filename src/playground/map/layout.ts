import ELK, { type ElkNode, type LayoutOptions } from 'elkjs/lib/elk-api.js';
import type { Atlas } from './atlas.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

const TIERS: LayoutOptions = {
  'elk.algorithm': 'layered',
  'elk.direction': 'DOWN',
  // Edges lead down towards the hosts, so the longest path from a node is its tier.
  'elk.layered.layering.strategy': 'LONGEST_PATH',
  'elk.layered.considerModelOrder.strategy': 'PREFER_NODES',
  'elk.separateConnectedComponents': 'false',
  'elk.edgeRouting': 'POLYLINE',
};
const MESH: LayoutOptions = { 'elk.algorithm': 'stress', 'elk.stress.iterationLimit': '500' };

/** The worker is large, so it is fetched only for the first map. */
let engine: ((graph: ElkNode) => Promise<ElkNode>) | undefined;

function startEngine(): NonNullable<typeof engine> {
  const worker = new Worker(new URL('./elk-worker.js', import.meta.url), { type: 'module' });
  const elk = new ELK.default({ workerFactory: () => worker });
  const failure = new Promise<never>((_, reject) => {
    worker.onerror = () => {
      engine = undefined;
      reject(
        new Error("The map's layout could not be loaded. Check that the service is running, and try again."),
      );
    };
  });
  return (graph) => Promise.race([elk.layout(graph), failure]);
}

/** Where the places lie, on no particular scale. The same atlas always gets the same answer. */
export async function layOutPlaces({ places, channels }: Atlas): Promise<Point[]> {
  const isTiered = places[0].tier !== undefined;
  const tierOf = (place: number): number => places[place].tier ?? 0;
  const edges = new Map<string, [number, number]>();
  for (const { from, to } of channels) {
    if (isTiered ? tierOf(from) === tierOf(to) : from === to) continue;
    const ends = [from, to].sort((a, b) => tierOf(b) - tierOf(a) || a - b) as [number, number];
    edges.set(ends.join(), ends);
  }
  engine ??= startEngine();
  const { children = [] } = await engine({
    id: 'map',
    layoutOptions: isTiered ? TIERS : MESH,
    children: places.map((_, place) => ({ id: String(place), width: 20, height: 20 })),
    edges: Array.from(edges, ([id, [upper, lower]]) => ({
      id,
      sources: [String(upper)],
      targets: [String(lower)],
    })),
  });
  const points = children.map(({ x = 0, y = 0 }) => ({ x, y }));
  if (!isTiered) return points;
  // The order within each tier is what matters. Even gaps keep the tiers symmetric.
  return points.map(({ x }, place) => {
    const row = points.filter((_, other) => tierOf(other) === tierOf(place));
    return { x: (row.filter((other) => other.x < x).length + 0.5) / row.length, y: -tierOf(place) };
  });
}
