import { membersOf } from '../../graph/groups.js';
import { PathBook } from '../dispatch/paths/path-book.js';
import { allStrands } from '../dispatch/paths/strands.js';
import { addDetours } from './detours.js';
import { plainPrices, pricesOfPaths } from './rank-strands.js';
import { usualRoute } from './route-search.js';
import type { Budget } from '../limits/budget.js';
import type { Workspace } from '../workspace/workspace.js';

/** Where tasks have a choice of paths: adds the longer ones that the routing allows, and the rule that ranks them all. */
export function findPaths(workspace: Workspace, work: number, budget: Budget): void {
  const { problem } = workspace;
  const { structure } = problem;
  if (structure.kind !== 'paths' || !structure.routing) return;
  const { routing, paths: shortest } = structure;
  const paths = routing.allowsDetours ? addDetours(problem, routing, shortest, work, budget) : shortest;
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
