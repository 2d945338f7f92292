import { floatColumn, intColumn } from '../../../graph/arrays.js';
import type { Groups } from '../../../graph/groups.js';
import type { Strands } from '../../dispatch/paths/strands.js';
import type { Workspace } from '../../workspace/workspace.js';

/** A way is a task on one path. Task e has those from `first[e]` up to `first[e + 1]`. */
export interface Ways {
  readonly first: Int32Array;
  readonly path: Int32Array;
  /** By way, the limits that it loads; and beside those, the share of one tick there that a unit takes. */
  readonly limits: Groups;
  readonly take: Float64Array;
  /** The first limits are the resources. Limit `resourceCount` + e is the rate of task e. */
  readonly resourceCount: number;
}

/** `pathsOf` is by task. */
export function waysAlong({ problem, loads, strands }: Workspace, pathsOf: readonly number[][]): Ways {
  const { book } = strands as Strands;
  const { capacity } = book.structure;
  const first = new Int32Array(problem.taskCount + 1);
  const [starts, items, take] = [intColumn(), intColumn(), floatColumn()];
  pathsOf.forEach((paths, task) => {
    for (const path of paths) {
      starts.push(items.length);
      for (const resource of book.resourcesOf(path)) {
        items.push(resource);
        take.push(1 / capacity[resource]);
      }
      if (problem.maxRate[task] >= loads.siteRate[task]) continue;
      items.push(capacity.length + task);
      take.push(1 / problem.maxRate[task]);
    }
    first[task + 1] = starts.length;
  });
  starts.push(items.length);
  return {
    first,
    path: Int32Array.from(pathsOf.flat()),
    limits: { first: starts.view(), items: items.view() },
    take: take.view(),
    resourceCount: capacity.length,
  };
}
