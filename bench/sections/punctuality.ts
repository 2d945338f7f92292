import type { Options } from '#dist/instance/types.js';
import { withService } from '../service.js';
import { startTable, whole } from '../table.js';
import { allWorkloads, type Sources } from '../workloads.js';

const LIMITS_MS = [500, 2000];
const VARIANTS: Record<string, Options> = {
  auto: {},
  glpk: { algorithm: 'lp-rounding', lpSolver: 'glpk' },
  highs: { algorithm: 'lp-rounding', lpSolver: 'highs' },
};

/** Milliseconds to the last byte, whether that is an answer or a refusal. The promise is 1.1 × limit + 200. */
export async function measurePunctuality(sources: Sources): Promise<void> {
  const row = startTable(
    'workload',
    ...LIMITS_MS.flatMap((limit) => Object.keys(VARIANTS).map((name) => `${name}, ${limit}`)),
  );
  // On the whole shuffle, the first schedule alone takes longer than these limits.
  for (const [name, make] of Object.entries(allWorkloads(sources)).filter(
    ([name]) => !/^shuffle-a/.test(name),
  )) {
    const instance = make();
    await withService({}, async (service) => {
      const cells: string[] = [];
      for (const timeLimitMs of LIMITS_MS) {
        for (const options of Object.values(VARIANTS)) {
          const { ms } = await service.solve(instance, { ...options, timeLimitMs });
          cells.push(`${whole(ms)}${ms > 1.1 * timeLimitMs + 200 ? ' (late)' : ''}`);
        }
      }
      row(name, ...cells);
    });
  }
}
