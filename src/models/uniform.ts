import type { UniformModel, UniformTask } from '../instance/types.js';
import type { ModelDefinition } from './model.js';
import { capacityOf } from './parts/capacities.js';
import { nestedFabric } from './parts/nested-fabric.js';

export const uniform: ModelDefinition<UniformModel, UniformTask> = {
  defaultMaxRate: 1,
  whyStuck: () => 'the pool has capacity 0. Raise the capacity.',

  compile: (model, tasks) =>
    nestedFabric([{ capacity: capacityOf(model) }], new Int32Array(tasks.all.length)),

  rules(model) {
    const pool = [{ kind: 'pool', names: [], capacity: model.capacity ?? 1 }];
    return { resourcesOf: () => pool };
  },
};
