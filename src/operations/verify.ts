import type { VerifyAnswer } from '../instance/types.js';
import { validateRequest } from '../instance/validate.js';
import { compileProblem } from '../models/problem.js';
import { verifySchedule } from '../schedule/verify.js';

/** POST /verify. */
export function verify(body: unknown): VerifyAnswer {
  const request = validateRequest('VerifyRequest', body);
  // Only for its refusals: a faulty instance is an error, where a faulty schedule is an answer.
  compileProblem(request);
  return verifySchedule(request);
}
