import type { IndependentSet } from '../graph/independent-set.js';
import { refusal } from '../instance/errors.js';
import type { CustomModel, CustomTask, Name } from '../instance/types.js';
import type { ModelDefinition } from './model.js';
import { oracleFabric } from './parts/oracle-fabric.js';
import { assignSites } from './parts/sites.js';

export const custom: ModelDefinition<CustomModel, CustomTask> = {
  defaultMaxRate: 1,
  whyStuck: '`isIndependent` refuses its element even alone. Allow it, or remove the task.',

  compile(model, tasks) {
    const elements = tasks.all.map((task) => task.element);
    const { siteOf, siteCount, sites } = assignSites(elements, String);
    const accepts = (set: number[]): boolean => {
      const verdict: unknown = model.isIndependent(set.map((site) => sites[site]));
      if (typeof verdict === 'boolean') return verdict;
      const message = '`isIndependent` must return true or false, and at once: a promise will not do.';
      throw refusal('invalid-model', '/model/isIndependent', message);
    };
    return oracleFabric(siteOf, siteCount, () => setByOracle(accepts));
  },

  rules: (model) => ({
    areIndependent(tasks) {
      const elements: Name[] = tasks.map((task) => task.element);
      return new Set(elements.map(String)).size === elements.length && model.isIndependent(elements);
    },
  }),
};

function setByOracle(accepts: (set: number[]) => boolean): IndependentSet {
  let members: number[] = [];
  const without = (member: number): number[] => members.filter((other) => other !== member);
  return {
    cost: 500,
    spans: (element) => members.includes(element) || !accepts([...members, element]),
    circuit: (element) =>
      members.includes(element)
        ? [element]
        : members.filter((member) => accepts([...without(member), element])),
    add: (element) => void members.push(element),
    remove: (member) => void (members = without(member)),
  };
}
