import { acceptRequest } from '../instance/accept.js';
import { withDefaults } from '../instance/options.js';
import { compileProblem } from '../models/problem.js';
import { requireMatroid } from '../solver/deadlines/matroid.js';

/** Throws whatever `schedule` would throw before it starts to solve. */
export function check(body: unknown): void {
  const { request: instance } = acceptRequest('Instance', body);
  const problem = compileProblem(instance);
  if (withDefaults(instance.options).algorithm === 'lp-rounding') requireMatroid(problem, 'lp-rounding');
}
