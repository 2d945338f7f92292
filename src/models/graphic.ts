import { Forest } from '../graph/forest.js';
import { Names } from '../instance/names.js';
import type { GraphicModel, GraphicTask } from '../instance/types.js';
import type { ModelDefinition } from './model.js';
import { oracleFabric } from './parts/oracle-fabric.js';
import { assignSites } from './parts/sites.js';

export const graphic: ModelDefinition<GraphicModel, GraphicTask> = {
  defaultMaxRate: 1,
  whyStuck: 'its edge is a loop, and so a cycle by itself. Give it two different ends.',

  compile(_model, tasks) {
    const nodes = new Names('node');
    const edges = tasks.all.map((task) => task.edge.map((name) => nodes.add(name)).sort((a, b) => a - b));
    const { siteOf, siteCount, sites } = assignSites(edges, ([low, high]) => low * nodes.count + high);
    const ends = Int32Array.from(sites.flat());
    return oracleFabric(siteOf, siteCount, () => new Forest(ends, nodes.count));
  },

  rules: () => ({
    areIndependent(tasks) {
      const treeOf = new Map<string, string[]>();
      return tasks.every(({ edge }) => {
        const [a, b] = edge.map(String).map((node) => {
          if (!treeOf.has(node)) treeOf.set(node, [node]);
          return treeOf.get(node) ?? [];
        });
        if (a === b) return false;
        const [smaller, larger] = a.length < b.length ? [a, b] : [b, a];
        for (const node of smaller) treeOf.set(node, larger);
        for (const node of smaller) larger.push(node);
        return true;
      });
    },
  }),
};
