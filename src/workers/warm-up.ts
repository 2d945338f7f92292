import { instanceExamples } from '../formats/examples.js';
import { indices } from '../graph/arrays.js';
import type { Instance } from '../instance/types.js';
import { schedule } from '../operations/schedule.js';

/** Enough jobs to make the inner loops hot, and few enough to take a fraction of a second. */
const JOBS = 150;
const MACHINES = 12;

/** Has the schemas and the common loops compiled, so that a first request with a short limit is not spent on that. */
export async function warmUp(): Promise<void> {
  for (const { value } of instanceExamples()) {
    await schedule({ ...(value as Instance), options: { algorithm: 'fifo', gap: 9 } });
  }
  const jobs = Array.from(indices(JOBS), (id) => ({
    id,
    release: (id * 97) % 3000,
    tasks: Array.from(indices(MACHINES), (machine) => ({
      machine,
      size: 1 + (((id + 3) * (machine + 7) ** 2) % 59),
    })),
  }));
  await schedule({
    model: { type: 'partition' },
    jobs,
    options: { algorithm: 'priority', timeLimitMs: 250 },
  });
}
