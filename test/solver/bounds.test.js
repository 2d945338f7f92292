import t from 'tap';
import { lowerBound } from '#dist/index.js';
import { PairBound } from '#dist/solver/bounds/pair-bound.js';
import { PriceBound } from '#dist/solver/bounds/price-bound.js';
import { subsets } from '#dist/solver/methods/subsets.js';
import { atMost } from '../support/check-answer.js';
import { optimalFlowTime } from '../support/exhaustive.js';
import {
  busyInstance,
  MODEL_TYPES,
  openShop,
  tinyInstance,
  withStagesAndDeadlines,
} from '../support/instances.js';
import { openedRun, runMethod } from '../support/methods.js';

const SEEDS = Number(process.env.SEEDS ?? 12);

/** Each bound by itself, also where its method would leave it to a better one. */
function boundsOf(instance) {
  const run = openedRun(instance);
  const { workspace, incumbent, budget } = run;
  const [pairs, prices] = [new PairBound(workspace), new PriceBound(workspace)];
  let price = 0;
  prices.useGrid(32, incumbent.plan.completion);
  for (let step = 1; step <= 150; step++) {
    pairs.step(1 / step, 10 / step, budget);
    price = Math.max(price, prices.step(2 / (10 + step), budget));
  }
  return {
    pairs: workspace.boundOnCost(pairs.value),
    prices: workspace.boundOnCost(price),
    subsets: runMethod(subsets, run).bounds.exact ?? 0,
  };
}

for (const type of MODEL_TYPES) {
  t.test(`${type}: no bound is above the optimum of exhaustive search`, async (t) => {
    const reached = { pairs: 0, prices: 0, subsets: 0 };
    for (let seed = 0; seed < SEEDS; seed++) {
      const plain = tinyInstance(type, seed);
      const instance = seed % 3 === 2 ? withStagesAndDeadlines(plain, seed, { deadlines: false }) : plain;
      const optimum = optimalFlowTime(instance);
      for (const [name, bound] of Object.entries(boundsOf(instance))) {
        atMost(bound, optimum, `${name}, seed ${seed}`);
        if (optimum > 0 && bound > 0.9 * optimum) reached[name]++;
      }
    }
    t.ok(Object.values(reached).every(Boolean), 'each comes close somewhere');
  });
}

const boundsFor = async (instance) =>
  (await lowerBound({ ...instance, options: { epsilon: 9, timeLimitMs: 600_000 } })).bounds;

t.test('pairs beat the cuts on a wide open shop', async (t) => {
  const { pairs, cuts } = await boundsFor(openShop(22, 4, 1));
  t.ok(pairs > cuts, `${pairs} against ${cuts}`);
});

t.test('prices beat the cuts on a switch with arrivals', async (t) => {
  const instance = busyInstance('switch', 1, { jobs: 24 });
  const { prices, cuts } = await boundsFor(instance);
  t.ok(prices > cuts, `${prices} against ${cuts}`);
});
