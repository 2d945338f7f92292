import { dice, busyInstance, MODEL_TYPES } from './instances.js';

export const PHYSICAL_TYPES = MODEL_TYPES.filter((type) => !['graphic', 'linear'].includes(type));

/** On ports of 1 GB/s, `report` runs from 0 to 1.5 s, and `backup` from then until 5.5 s. */
export const twoTransfers = (fields = {}) => ({
  ...fields,
  model: { type: 'switch', capacity: '8 Gbit/s' },
  jobs: [
    { id: 'report', weight: 2, tasks: [{ from: 'a', to: 'c', size: '1.5 GB' }] },
    { id: 'backup', release: '250 ms', tasks: [{ from: 'b', to: 'c', size: '4 GB' }] },
  ],
});

const START_MS = Date.UTC(2030, 0, 31, 23, 59, 59, 990);

/** One random instance, written with units and, by whole-number arithmetic of its own, in ticks and bytes. */
export function physicalTwins(type, seed) {
  const { roll, pick } = dice(seed);
  const [tick, tickUs] = pick([
    [undefined, 1000],
    ['250 us', 250],
    ['0.007 s', 7000],
  ]);
  const rate = () => {
    const kbit = roll(40, 900);
    const text = pick([`${kbit} kbit/s`, `${kbit / 1000} Mbps`, `${kbit * 125} B/s`, `${kbit * 7.5} kB/min`]);
    return [text, Math.floor((kbit * tickUs) / 8000)];
  };
  const size = () => {
    const n = roll(0, 3000);
    return pick([
      [n, n],
      [`${n / 1000} kB`, n],
      [`${n} bit`, Math.ceil(n / 8)],
      [`${n / 1000}KiB`, Math.ceil((n * 1024) / 1000)],
    ]);
  };
  const release = () => {
    const ms = roll(0, 60);
    const ticks = Math.ceil((ms * 1000) / tickUs);
    return pick([
      [ms, ms],
      [`${ms / 1000} s`, ticks],
      [new Date(START_MS + ms).toISOString(), ticks],
      [new Date(START_MS + ms + 3_600_000).toISOString().replace('Z', '+01:00'), ticks],
      [new Date(START_MS - ms).toISOString(), 0],
    ]);
  };

  const plain = busyInstance(type, seed, { jobs: 4, width: 3 });
  const physical = { ...structuredClone(plain), tick, start: new Date(START_MS).toISOString() };
  const set = (written, converted, field, make) => ([written[field], converted[field]] = make());
  if (['uniform', 'partition', 'switch'].includes(type)) set(physical.model, plain.model, 'capacity', rate);
  for (const list of ['machines', 'ports', 'groups', 'links', 'nodes']) {
    physical.model[list]?.forEach((item, i) => {
      for (const field of ['capacity', 'send', 'receive']) {
        if (field in item) set(item, plain.model[list][i], field, rate);
      }
    });
  }
  physical.jobs.forEach((job, j) => {
    set(job, plain.jobs[j], 'release', release);
    job.tasks.forEach((task, k) => {
      set(task, plain.jobs[j].tasks[k], 'size', size);
      if ('maxRate' in task) set(task, plain.jobs[j].tasks[k], 'maxRate', rate);
      else plain.jobs[j].tasks[k].maxRate = Number.MAX_SAFE_INTEGER;
    });
  });
  return { physical, plain, tickUs, startMs: START_MS };
}
