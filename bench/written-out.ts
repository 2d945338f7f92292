// What a user would write without this service, for an open shop from `openShop`.
import loadGlpk, { type LP } from 'glpk.js/node';
import highsModule, { type Highs } from 'highs';
import type { Instance } from '#dist/instance/types.js';

const sizesOf = ({ jobs }: Instance): number[][] =>
  jobs.map(({ tasks }) => tasks.map(({ size = 1 }) => size));

function horizonOf(sizes: number[][]): number {
  return Math.max(...sizes[0].map((_, machine) => sizes.reduce((load, job) => load + job[machine], 0)));
}

/**
 * The LP of §6.1 of the paper with its slips mended, in GLPK. Its variables are running totals, which keeps
 * the rows short: x is the fraction of a job that is complete by the end of an interval, y the work of a task.
 */
export async function solveWrittenOutLp(
  instance: Instance,
  epsilon: number,
  limitMs: number,
): Promise<{ ms: number; isSolved: boolean }> {
  const glpk = await loadGlpk();
  const sizes = sizesOf(instance);
  const ends = [0];
  while (ends[ends.length - 1] < horizonOf(sizes))
    ends.push(Math.floor((ends[ends.length - 1] + 1) * (1 + epsilon)));
  const lp: LP = {
    name: 'lp',
    objective: { direction: glpk.GLP_MIN, name: 'cost', vars: [] },
    subjectTo: [],
  };
  const atMost = (ub: number, terms: [string, number][]): void => {
    const vars = terms.filter(([name]) => !name.endsWith('_0')).map(([name, coef]) => ({ name, coef }));
    lp.subjectTo.push({ name: `r${lp.subjectTo.length}`, vars, bnds: { type: glpk.GLP_UP, ub, lb: 0 } });
  };
  for (let i = 1; i < ends.length; i++) {
    const isLast = i === ends.length - 1;
    sizes.forEach((job, j) => {
      const coef = (instance.jobs[j].weight ?? 1) * (ends[i - 1] - (isLast ? -1 : ends[i]));
      lp.objective.vars.push({ name: `x${j}_${i}`, coef });
      atMost(0, [
        [`x${j}_${i - 1}`, 1],
        [`x${j}_${i}`, -1],
      ]);
      if (isLast) atMost(-1, [[`x${j}_${i}`, -1]]);
      job.forEach((size, m) => {
        atMost(0, [
          [`x${j}_${i}`, size],
          [`y${j}_${m}_${i}`, -1],
        ]);
        atMost(0, [
          [`y${j}_${m}_${i - 1}`, 1],
          [`y${j}_${m}_${i}`, -1],
        ]);
      });
    });
    sizes[0].forEach((_, m) => {
      atMost(
        ends[i] - ends[i - 1],
        sizes.flatMap((_, j): [string, number][] => [
          [`y${j}_${m}_${i}`, 1],
          [`y${j}_${m}_${i - 1}`, -1],
        ]),
      );
    });
  }
  const startedAt = performance.now();
  const { status } = glpk.solve(lp, { msglev: glpk.GLP_MSG_OFF, tmlim: limitMs / 1000 }).result;
  return { ms: performance.now() - startedAt, isSolved: status === glpk.GLP_OPT };
}

/**
 * A time-indexed MIP in HiGHS: x is 1 once a job is complete. Without releases, it is exact to ask only that
 * the jobs complete by t fit in t ticks on each machine. The cost is Infinity if no schedule was found.
 */
export async function solveTimeIndexedMip(
  instance: Instance,
  limitMs: number,
): Promise<{ cost: number; isProved: boolean }> {
  const highs = await (highsModule as unknown as () => Promise<Highs>)();
  const sizes = sizesOf(instance);
  const ticks = Array.from({ length: horizonOf(sizes) }, (_, t) => t + 1);
  const cost = instance.jobs.flatMap(({ weight = 1 }, j) =>
    ticks.map((t) => (t < ticks.length ? `- ${weight} x${j}_${t}` : `+ ${weight * t} x${j}_${t}`)),
  );
  const rows = [
    ...ticks.flatMap((t) =>
      sizes[0].map((_, m) => `${sizes.map((job, j) => `${job[m]} x${j}_${t}`).join(' + ')} <= ${t}`),
    ),
    ...sizes.flatMap((_, j) =>
      ticks.map((t) => (t < ticks.length ? `x${j}_${t} - x${j}_${t + 1} <= 0` : `x${j}_${t} = 1`)),
    ),
  ];
  const binaries = sizes.flatMap((_, j) => ticks.map((t) => `x${j}_${t}`));
  const text = ['Minimize', 'cost:', ...cost, 'Subject To', ...rows, 'Binary', ...binaries, 'End'].join('\n');
  const { Status, ObjectiveValue } = highs.solve(text, {
    output_flag: false,
    time_limit: limitMs / 1000,
    mip_rel_gap: 0,
  });
  return { cost: Math.round(ObjectiveValue) || Infinity, isProved: Status === 'Optimal' };
}
