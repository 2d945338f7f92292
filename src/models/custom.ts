import type { IndependentSet } from '../graph/independent-set.js';
import { refusal } from '../instance/errors.js';
import type { CustomModel, CustomTask, Name } from '../instance/types.js';
import type { ModelDefinition } from './model.js';
import { oracleFabric } from './parts/oracle-fabric.js';
import { isAmong } from './parts/resources.js';
import { assignSites } from './parts/sites.js';

export const custom: ModelDefinition<CustomModel, CustomTask> = {
  defaultMaxRate: 1,
  whyStuck: () => '`isIndependent` refuses its element even alone. Allow it, or remove the task.',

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
    emptyStack() {
      const elements: Name[] = [];
      return {
        push: ({ element }) =>
          !isAmong(element, elements) &&
          model.isIndependent([...elements, element]) &&
          elements.push(element) > 0,
        pop: () => void elements.pop(),
      };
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
