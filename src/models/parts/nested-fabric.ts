import { indices } from '../../graph/arrays.js';
import { SINK, SinkNetwork } from '../../graph/sink-network.js';
import type { Fabric } from '../model.js';

/** A group of nested limits. A root has no parent. */
export interface Group {
  readonly capacity: number;
  readonly parent?: number;
}

/** The fabric in which a task loads its group and all groups above it. Each group is a site. */
export function nestedFabric(groups: readonly Group[], groupOfTask: Int32Array): Fabric {
  const below = groups.map((): number[] => []);
  for (const site of new Set(groupOfTask)) {
    for (let group: number | undefined = site; group !== undefined; group = groups[group].parent) {
      below[group].push(site);
    }
  }
  const arcs = groups.map(({ capacity, parent }, tail) => ({ tail, head: parent ?? SINK, capacity }));
  const entries = Array.from(indices(groups.length), (group) => [group]);
  return {
    siteOf: groupOfTask,
    siteCount: groups.length,
    bottlenecks: groups.map(({ capacity }, group) => ({ sites: below[group], capacity })),
    bottlenecksAreComplete: true,
    structure: { kind: 'flow', network: new SinkNetwork(groups.length, arcs, entries) },
  };
}
