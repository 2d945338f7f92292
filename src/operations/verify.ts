import { acceptRequest } from '../instance/accept.js';
import type { VerifyAnswer } from '../instance/types.js';
import { compileProblem } from '../models/problem.js';
import { verifySchedule } from '../schedule/verify.js';
import { unitsOf } from './answer-units.js';

/** POST /verify. */
export function verify(body: unknown): VerifyAnswer {
  const { request, clock } = acceptRequest('VerifyRequest', body);
  // Only for its refusals: a faulty instance is an error, where a faulty schedule is an answer.
  compileProblem(request);
  return { ...verifySchedule(request, clock), ...unitsOf(clock) };
}
