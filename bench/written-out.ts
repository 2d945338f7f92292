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
 * The LP of §6.1 of the paper with its slips mended, in GLPK: x is the fraction of a job that completes in an
 * interval, and y the fraction of a task that is done there.
 */
export async function solveWrittenOutLp(
  instance: Instance,
  epsilon: number,
  limitMs: number,
): Promise<{ ms: number; isSolved: boolean }> {
  const glpk = await loadGlpk();
  const sizes = sizesOf(instance);
  const ends = [0];
  while (ends[ends.length - 1] < horizonOf(sizes)) {
    ends.push(Math.floor((ends[ends.length - 1] + 1) * (1 + epsilon)));
  }
  const lp: LP = {
    name: 'lp',
    objective: { direction: glpk.GLP_MIN, name: 'cost', vars: [] },
    subjectTo: [],
  };
  const addRow = (type: number, bound: number, vars: LP['objective']['vars']): void =>
    void lp.subjectTo.push({ name: `r${lp.subjectTo.length}`, vars, bnds: { type, ub: bound, lb: bound } });
  const intervals = Array.from(ends.keys()).slice(1);
  sizes.forEach((job, j) => {
    const possible = intervals.filter((i) => ends[i] >= Math.max(...job));
    const x = (i: number, coef: number): { name: string; coef: number } => ({ name: `x${j}_${i}`, coef });
    lp.objective.vars.push(...possible.map((i) => x(i, (instance.jobs[j].weight ?? 1) * (ends[i - 1] + 1))));
    addRow(
      glpk.GLP_FX,
      1,
      possible.map((i) => x(i, 1)),
    );
    for (const [m, last] of job.flatMap((_, m) => possible.map((i) => [m, i]))) {
      const done = intervals.slice(0, last).map((i) => ({ name: `y${j}_${m}_${i}`, coef: -1 }));
      addRow(glpk.GLP_UP, 0, [...possible.filter((i) => i <= last).map((i) => x(i, 1)), ...done]);
    }
  });
  for (const [m, i] of sizes[0].flatMap((_, m) => intervals.map((i) => [m, i]))) {
    addRow(
      glpk.GLP_UP,
      ends[i] - ends[i - 1],
      sizes.map((job, j) => ({ name: `y${j}_${m}_${i}`, coef: job[m] })),
    );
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
