import t from 'tap';
import { lowerBound, schedule } from '#dist/index.js';
import { atMost, checkAnswer } from '../support/check-answer.js';
import { busyInstance, isMatroid, MODEL_TYPES } from '../support/instances.js';

const timeLimitMs = 1e6;
const STRIDE = Number(process.env.STRIDE ?? 1.6);

/** Runs `solve` on a clock that stands still until its `reading`-th reading, and then jumps by `jumpMs`. */
async function withJumpingClock(reading, jumpMs, solve) {
  let readings = 0;
  performance.now = () => (++readings > reading ? jumpMs : 0);
  try {
    return { answer: await solve(), hasJumped: readings > reading };
  } finally {
    delete performance.now;
  }
}

/** The first of the model's instances that is not solved within a few readings of the clock. */
async function takingAWhile(type) {
  for (let seed = 5; ; seed++) {
    const instance = busyInstance(type, seed, { jobs: 6 });
    if ((await withJumpingClock(200, 2 * timeLimitMs, () => schedule(instance))).hasJumped) return instance;
  }
}

const refusedForTime = (error) => {
  if (error.code !== 'time-limit') throw error;
};

for (const type of MODEL_TYPES) {
  t.test(
    `${type}: wherever the clock strikes, the answer is valid, and no worse than if it struck sooner`,
    async (t) => {
      const instance = await takingAWhile(type);
      const best = (await schedule(instance)).metrics.weightedFlowTime;
      let runs = 0;
      for (const algorithm of isMatroid({ type }) ? ['auto', 'lp-rounding'] : ['auto']) {
        const request = { ...instance, options: { algorithm, timeLimitMs } };
        let sooner;
        for (let reading = 1, goesOn = true; goesOn; reading = Math.ceil(reading * STRIDE), runs++) {
          // The shorter jump ends only the LP, which is then rounded as it stands.
          for (const share of algorithm === 'auto' ? [2] : [0.8, 2]) {
            const { answer, hasJumped } = await withJumpingClock(reading, share * timeLimitMs, () =>
              schedule(request).catch(algorithm === 'auto' ? undefined : refusedForTime),
            );
            if (answer) checkAnswer(request, answer);
            atMost(answer?.certificate.flowTimeLowerBound ?? 0, best, 'the bound');
            goesOn = hasJumped;
            if (algorithm !== 'auto') continue;
            atMost(answer.metrics.weightedFlowTime, sooner?.metrics.weightedFlowTime ?? Infinity, 'the cost');
            atMost(
              sooner?.certificate.flowTimeLowerBound ?? 0,
              answer.certificate.flowTimeLowerBound,
              'the bound',
            );
            sooner = answer;
          }
          atMost(
            (await withJumpingClock(reading, 2 * timeLimitMs, () => lowerBound(request))).answer
              .flowTimeLowerBound,
            best,
            '/lower-bound',
          );
        }
      }
      t.ok(runs > 10);
    },
  );
}
