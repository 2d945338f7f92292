import type { CustomModel, Model } from '../instance/types.js';
import { custom } from './custom.js';
import { graphic } from './graphic.js';
import { laminar } from './laminar.js';
import { linear } from './linear.js';
import type { ModelDefinition } from './model.js';
import { network } from './network.js';
import { partition } from './partition.js';
import { switchModel } from './switch.js';
import { topology } from './topology/topology.js';
import { transversal } from './transversal.js';
import { uniform } from './uniform.js';

/** Validation has tied each model to its tasks by the time that a definition sees them. */
export const MODELS: Record<(Model | CustomModel)['type'], ModelDefinition<unknown, unknown>> = {
  uniform,
  partition,
  transversal,
  laminar,
  network,
  graphic,
  linear,
  switch: switchModel,
  topology,
  custom,
};
