import { acceptRequest } from '../instance/accept.js';
import { refusal } from '../instance/errors.js';
import type { VerifyAnswer } from '../instance/types.js';
import { compileProblem } from '../models/problem.js';
import { verifySchedule } from '../schedule/verify.js';
import { unitsOf } from './answer-units.js';
import { warningsOf } from './warnings/warnings.js';

/** POST /verify. */
export function verify(body: unknown): VerifyAnswer {
  const { request, clock } = acceptRequest('VerifyRequest', body);
  if (request.options?.horizon !== undefined) {
    const message = 'A schedule that ends at a horizon cannot be verified. Solve and verify without one.';
    throw refusal('unsupported-field', '/options/horizon', message);
  }
  // A faulty instance is an error, where a faulty schedule is an answer.
  const problem = compileProblem(request);
  return { ...verifySchedule(request, clock), ...unitsOf(clock), ...warningsOf(request, problem) };
}
