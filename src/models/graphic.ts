import { Forest } from '../graph/forest.js';
import { Names } from '../instance/names.js';
import type { GraphicModel, GraphicTask, Name } from '../instance/types.js';
import type { ModelDefinition } from './model.js';
import { oracleFabric } from './parts/oracle-fabric.js';
import { assignSites } from './parts/sites.js';

interface Tree {
  size: number;
  parent?: Tree;
}

export const graphic: ModelDefinition<GraphicModel, GraphicTask> = {
  defaultMaxRate: 1,
  whyStuck: () => 'its edge is a loop, and so a cycle by itself. Give it two different ends.',

  compile(_model, tasks) {
    const nodes = new Names('node');
    const edges = tasks.all.map((task) => task.edge.map((name) => nodes.add(name)).sort((a, b) => a - b));
    const { siteOf, siteCount, sites } = assignSites(edges, ([low, high]) => low * nodes.count + high);
    const ends = Int32Array.from(sites.flat());
    return oracleFabric(siteOf, siteCount, () => new Forest(ends, nodes.count));
  },

  rules: () => ({
    // Union-find without path compression, so that a union can be undone.
    emptyStack() {
      const trees = new Map<string, Tree>();
      const absorbed: Tree[] = [];
      const rootOf = (name: Name): Tree => {
        let tree = trees.get(String(name)) ?? { size: 1 };
        trees.set(String(name), tree);
        while (tree.parent) tree = tree.parent;
        return tree;
      };
      return {
        push({ edge }) {
          const [smaller, larger] = edge.map(rootOf).sort((a, b) => a.size - b.size);
          if (smaller === larger) return false;
          smaller.parent = larger;
          larger.size += smaller.size;
          absorbed.push(smaller);
          return true;
        },
        pop() {
          const tree = absorbed.pop();
          if (!tree?.parent) return;
          tree.parent.size -= tree.size;
          tree.parent = undefined;
        },
      };
    },
  }),
};
