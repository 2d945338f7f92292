import { isPrime, multiplyAdd } from '../graph/modular.js';
import { VectorSet } from '../graph/vector-set.js';
import { refusal } from '../instance/errors.js';
import { enforceLimit, LIMITS } from '../instance/limits.js';
import type { LinearModel, LinearTask } from '../instance/types.js';
import type { ModelDefinition } from './model.js';
import { oracleFabric } from './parts/oracle-fabric.js';
import { assignSites } from './parts/sites.js';

const reduce = ({ vector }: LinearTask, prime: number): number[] =>
  vector.map((value) => ((value % prime) + prime) % prime);

export const linear: ModelDefinition<LinearModel, LinearTask> = {
  defaultMaxRate: 1,
  whyStuck: () => 'its vector is zero modulo the prime. Give it one that is not.',

  compile({ prime = 2 }, tasks) {
    if (!isPrime(prime)) {
      throw refusal('invalid-model', '/model/prime', `${prime} is not a prime. Use one, such as 2 or 65521.`);
    }
    const length = tasks.all[0]?.vector.length ?? 0;
    const vectors = tasks.all.map((task, index) => {
      const pointer = `${tasks.pointer(index)}/vector`;
      enforceLimit(task.vector.length, LIMITS.vectorLength, 'entries of a vector', pointer, 'Shorten it.');
      if (task.vector.length === length) return reduce(task, prime);
      const cause = `This vector has ${task.vector.length} entries, and the first has ${length}.`;
      throw refusal('invalid-model', pointer, `${cause} Give all vectors one length.`);
    });
    const { siteOf, siteCount, sites } = assignSites(vectors, (vector) => vector.join());
    return oracleFabric(siteOf, siteCount, () => new VectorSet(sites, prime));
  },

  rules: ({ prime = 2 }) => ({
    // Elimination without division: a row that the earlier ones reduce to zero depends on them.
    emptyStack() {
      const echelon: { row: number[]; pivot: number }[] = [];
      return {
        push(task) {
          const added = reduce(task, prime);
          for (const { row, pivot } of echelon) {
            const factor = prime - added[pivot];
            for (let i = 0; i < row.length && factor < prime; i++) {
              added[i] = multiplyAdd(added[i], row[pivot], multiplyAdd(row[i], factor, 0, prime), prime);
            }
          }
          const pivot = added.findIndex((value) => value !== 0);
          return pivot >= 0 && echelon.push({ row: added, pivot }) > 0;
        },
        pop: () => void echelon.pop(),
      };
    },
  }),
};
