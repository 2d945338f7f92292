import { figure } from '../../instance/scale.js';
import type { Instance, Warning } from '../../instance/types.js';
import type { Problem } from '../../models/problem.js';
import { limitedByDefault } from './default-rate.js';
import { mentionsOfJobs, mentionsOfPlaces } from './mentions.js';
import { deadEnds, similarNames } from './names.js';

const MOST_OF_A_KIND = 5;

/** The `warnings` field of an answer. `problem` is that of `solved`, which may list the request's jobs in another order. */
export function warningsOf(request: Instance, problem: Problem, solved = request): { warnings?: Warning[] } {
  const places = mentionsOfPlaces(request);
  const warnings = [
    limitedByDefault(request, solved.jobs, problem),
    similarNames(places),
    similarNames(mentionsOfJobs(request)),
    deadEnds(request.model, places),
  ].flatMap(firstFew);
  return warnings.length > 0 ? { warnings } : {};
}

function firstFew(found: Iterable<Warning>): Warning[] {
  const kept: Warning[] = [];
  let more = 0;
  for (const warning of found) {
    if (kept.length < MOST_OF_A_KIND) kept.push(warning);
    else more++;
  }
  if (more > 0) kept[MOST_OF_A_KIND - 1].message += ` Further cases like it: ${figure(more)}.`;
  return kept;
}
