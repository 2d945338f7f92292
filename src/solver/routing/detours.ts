import { indices, sum } from '../../graph/arrays.js';
import { fanOf, passageOf, type Digraph, type Passage } from '../../graph/digraph.js';
import { Distances } from '../../graph/distances.js';
import { membersOf } from '../../graph/groups.js';
import type { Meter } from '../../graph/meter.js';
import { sortedBy } from '../../graph/sorting.js';
import { LIMITS } from '../../instance/limits.js';
import type { Routing } from '../../models/model.js';
import { PathList, type Paths } from '../../models/parts/paths.js';
import type { Problem } from '../../models/problem.js';
import type { Budget } from '../limits/budget.js';

/** Two nodes get up to this many paths besides their shortest, or one for each of their arcs, unless they have as many. */
const USUAL_DETOURS = 12;
/** However many tasks there are. The shortest paths alone may be several times slower. */
const FEWEST_DETOURS = 2;
/** With more pairs of a task and a path than this, one schedule would take seconds. */
const USUAL_STRANDS = 800_000;
/** The search between two nodes ends when this many tries in a row find nothing new. */
const PATIENCE = 6;

/**
 * The paths with longer ones added, for the sites with the most work first. Larger tasks get more of them.
 */
export function addDetours(
  problem: Problem,
  routing: Routing,
  paths: Paths,
  effort: number,
  budget: Budget,
): Paths {
  const { siteOf, siteCount, size, taskCount } = problem;
  const { network, sources, target, hasOtherPaths } = routing;
  const [work, tasksAt] = [new Float64Array(siteCount), new Float64Array(siteCount)];
  for (let task = 0; task < taskCount; task++) {
    work[siteOf[task]] += size[task];
    tasksAt[siteOf[task]]++;
  }
  const choicesAt = (site: number): number => membersOf(paths.ofSite, site).length;
  let room = tasksAt.reduce((left, tasks, site) => left - tasks * choicesAt(site), LIMITS.pathChoices);
  const perTask = Math.max(FEWEST_DETOURS, Math.min(USUAL_STRANDS, room) / taskCount);
  const meanSize = sum(size) / taskCount;
  const wantedAt = (site: number): number =>
    membersOf(sources, site).reduce(
      (all, source) => all + wantedFor(network, passageOf(network, source, target[site])),
      0,
    );
  const sites = indices(siteCount).filter(
    (site) => hasOtherPaths[site] && work[site] > 0 && choicesAt(site) < wantedAt(site),
  );

  const list = new PathList(siteCount);
  list.addAll(paths);
  const between = detourFinder(network);
  budget.attempt(effort, () => {
    for (const site of sortedBy(work, sites).reverse()) {
      const known = new Set(
        Array.from(membersOf(paths.ofSite, site), (path) => membersOf(paths.resources, path).join()),
      );
      const share = perTask * Math.max(1, work[site] / tasksAt[site] / meanSize);
      const most = Math.ceil(share / membersOf(sources, site).length);
      for (const source of membersOf(sources, site)) {
        let added = 0;
        const { before, entry, exit, after } = passageOf(network, source, target[site]);
        for (const middle of between(entry, exit, budget)) {
          const arcs = [...before, ...middle, ...after];
          budget.spend(50 * arcs.length);
          if (known.has(arcs.join()) || added++ >= most) continue;
          if ((room -= tasksAt[site]) < 0 || list.size + arcs.length > LIMITS.pathLinks) return;
          list.add(site, arcs);
        }
      }
    }
  });
  return list.size > paths.resources.items.length ? list.pack() : paths;
}

const wantedFor = (network: Digraph, ends: Pick<Passage, 'entry' | 'exit'>): number =>
  Math.max(USUAL_DETOURS, fanOf(network, ends));

/**
 * Finds paths that can carry much together. Each is the shortest by lengths that start at the inverse of the capacity,
 * and grow with the share of it that the earlier paths would take, as in Garg and Könemann's flow algorithm.
 */
function detourFinder(network: Digraph): (entry: number, exit: number, meter: Meter) => number[][] {
  const { capacity, nodeCount } = network;
  const distances = new Distances(network);
  const length = capacity.map((rate) => 1 / rate);
  const foundFor = new Map<number, number[][]>();
  const search = (entry: number, exit: number, meter: Meter): number[][] => {
    const found = new Map<string, number[]>();
    const wanted = wantedFor(network, { entry, exit });
    for (let idle = 0; found.size < wanted && idle < PATIENCE; idle++) {
      distances.aimAt(exit, length);
      if (distances.from(entry, meter) === Infinity) break;
      const arcs = distances.pathFrom(entry);
      const width = arcs.reduce((least, arc) => Math.min(least, capacity[arc]), Infinity);
      for (const arc of arcs) length[arc] *= 1 + (2 * width) / capacity[arc];
      if (found.size < found.set(arcs.join(), arcs).size) idle = -1;
    }
    for (const arcs of found.values()) for (const arc of arcs) length[arc] = 1 / capacity[arc];
    return [...found.values()];
  };
  return (entry, exit, meter) => {
    const key = entry * nodeCount + exit;
    if (!foundFor.has(key)) foundFor.set(key, search(entry, exit, meter));
    return foundFor.get(key) as number[][];
  };
}
