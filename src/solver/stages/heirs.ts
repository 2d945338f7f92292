import { membersOf } from '../../graph/groups.js';
import { NONE } from '../../graph/heaps.js';
import type { Stages } from '../../instance/stages.js';

/** By job: of the jobs that wait for it, the one that leads to the heaviest. NONE if no weight waits for it. */
export function heirsOf(weight: Float64Array, { behind, sequence }: Stages): Int32Array {
  const heir = new Int32Array(weight.length).fill(NONE);
  const stake = weight.slice();
  for (const job of sequence.toReversed()) {
    let most = 0;
    for (const next of membersOf(behind, job)) {
      if (stake[next] > most) [heir[job], most] = [next, stake[next]];
    }
    stake[job] = Math.max(stake[job], most);
  }
  return heir;
}
