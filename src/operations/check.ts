import { acceptRequest } from '../instance/accept.js';
import { prepare } from './schedule.js';

/** Throws whatever `schedule` would throw before it starts to solve. */
export function check(body: unknown): void {
  prepare(acceptRequest('Instance', body).request);
}
