import { indices } from './arrays.js';
import type { Digraph } from './digraph.js';
import { sortedBy } from './sorting.js';

/**
 * The most that one path between two nodes can carry if arcs may be taken either way, or 0. It joins the nodes by
 * the widest arcs first, as Kruskal does, and remembers the width at which each tree went under another.
 */
export function widthFinder({
  nodeCount,
  tail,
  head,
  capacity,
}: Digraph): (from: number, to: number) => number {
  const parent = indices(nodeCount);
  const size = new Int32Array(nodeCount).fill(1);
  const joinedAt = new Float64Array(nodeCount);
  const rootOf = (node: number): number => (parent[node] === node ? node : rootOf(parent[node]));
  for (const arc of sortedBy(capacity).reverse()) {
    const [small, large] = [rootOf(tail[arc]), rootOf(head[arc])].sort((a, b) => size[a] - size[b]);
    if (small === large) continue;
    parent[small] = large;
    size[large] += size[small];
    joinedAt[small] = capacity[arc];
  }
  return (from, to) => {
    let width = Infinity;
    while (from !== to && width > 0) {
      if (joinedAt[from] < joinedAt[to] || (joinedAt[from] === joinedAt[to] && size[from] > size[to])) {
        [from, to] = [to, from];
      }
      width = joinedAt[from];
      from = parent[from];
    }
    return width;
  };
}
