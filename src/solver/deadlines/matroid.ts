import { refusal } from '../../instance/errors.js';
import type { Problem } from '../../models/problem.js';
import type { Matroid } from './demands.js';
import { FlowMatroid } from './flow-matroid.js';
import { OracleMatroid } from './oracle-matroid.js';

/** The problem's matroid, or undefined if its fabric is none. */
export function matroidOf({ structure, siteCount }: Problem): Matroid | undefined {
  switch (structure.kind) {
    case 'flow':
      return new FlowMatroid(structure.network, siteCount);
    case 'oracle':
      return new OracleMatroid(structure.emptySet(), siteCount);
    case 'paths':
      return undefined;
  }
}

const NEEDS = {
  'lp-rounding': 'lp-rounding needs one. Use the algorithm "auto"',
  feasibility:
    'an exact test of deadlines needs one. Use /schedule, or the "partition" model for the receivers',
};

export function requireMatroid(problem: Problem, purpose: keyof typeof NEEDS): Matroid {
  const matroid = matroidOf(problem);
  if (matroid) return matroid;
  const cause = 'This model limits each flow in several places at once, so it is no matroid';
  throw refusal('needs-matroid', '/model/type', `${cause}, and ${NEEDS[purpose]}.`);
}
