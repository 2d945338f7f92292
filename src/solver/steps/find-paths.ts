import { membersOf } from '../../graph/groups.js';
import { PathBook } from '../dispatch/paths/path-book.js';
import { allStrands } from '../dispatch/paths/strands.js';
import { addDetours } from '../routing/detours.js';
import { plainPrices, pricesOfPaths } from '../routing/rank-strands.js';
import { usualRoute } from '../routing/route-search.js';
import type { Run } from '../search/run.js';

const WORK = 2e8;
/** With more pairs of a task and a path than this, one schedule would take most of the time limit. */
const STRANDS_PER_MS = 80;

/** Where tasks have a choice of paths: adds the longer ones that the routing allows, and the rule that ranks them all. */
export function findPaths({ workspace, budget, settings }: Run): void {
  const { problem } = workspace;
  const { structure } = problem;
  if (structure.kind !== 'paths' || !structure.routing || problem.bottlenecksAreComplete) return;
  const { routing, paths: shortest } = structure;
  const paths = routing.allowsDetours
    ? addDetours(problem, routing, shortest, STRANDS_PER_MS * settings.timeLimitMs, budget, {
        work: WORK,
        share: 0.1,
      })
    : shortest;
  if (paths !== shortest) workspace.strands = allStrands(problem, new PathBook(problem, structure, paths));
  const { strands } = workspace;
  if (strands && choiceMatters(strands.book)) workspace.route = usualRoute(workspace, strands);
}

/** Where a task may take all its paths at once and they are alike, as over equal spines, the dispatcher needs no advice. */
function choiceMatters(book: PathBook): boolean {
  const price = pricesOfPaths(book, plainPrices(book));
  const firstAt = (site: number): number => membersOf(book.paths.ofSite, site)[0];
  const allowsSplitting = book.structure.routing?.allowsSplitting;
  return book.siteOfPath.some((site, path) =>
    allowsSplitting ? price[path] !== price[firstAt(site)] : path !== firstAt(site),
  );
}
