// Max-min fair sharing by progressive filling, flow by flow and from the definitions. It shares nothing with src/.
import { pathsOf } from './exhaustive.js';

const total = (values) => values.reduce((a, b) => a + b, 0);
const listed = (list, name) => list?.find(({ id }) => String(id) === String(name));

/** By model: what a task loads, as `[name, capacity, share of its rate]`. */
const LOADS = {
  uniform: ({ capacity = 1 }) => [['all', capacity, 1]],
  partition: ({ machines, capacity = 1 }, { machine }) => [
    [machine, listed(machines, machine)?.capacity ?? capacity, 1],
  ],
  transversal: ({ machines }, task) =>
    [...new Set(task.machines)].map((id, _, all) => [id, listed(machines, id).capacity, 1 / all.length]),
  laminar(model, { group }) {
    const { capacity, parent } = listed(model.groups, group);
    return [[group, capacity, 1], ...(parent ? LOADS.laminar(model, { group: parent }) : [])];
  },
  switch: ({ ports, capacity = 1 }, task) =>
    ['from', 'to'].map((side) => [side + task[side], listed(ports, task[side])?.capacity ?? capacity, 1]),
  topology(model, task) {
    const paths = pathsOf(model, { ...task, from: [...new Set([task.from].flat())] });
    const shortest = paths.filter(({ path }) => paths.every((other) => other.path.length >= path.length));
    return shortest.flatMap(({ loads }) => loads.map((load) => [...load, 1 / shortest.length]));
  },
};

export const SIMULATED_TYPES = Object.keys(LOADS);

function share(flows) {
  for (const flow of flows) flow.rate = 0;
  const along = (some, name, valueOf) =>
    total(
      some.flatMap((flow) =>
        flow.loads.map(([other, , part]) => (other === name ? part * valueOf(flow) : 0)),
      ),
    );
  for (let rising = flows; rising.length > 0;) {
    const rooms = rising.map((flow) =>
      Math.min(
        flow.maxRate - flow.rate,
        ...flow.loads.map(
          ([name, capacity]) =>
            (capacity - along(flows, name, ({ rate }) => rate)) / along(rising, name, () => 1),
        ),
      ),
    );
    const step = Math.min(...rooms);
    for (const flow of rising) flow.rate += step;
    rising = rising.filter((_, i) => rooms[i] > step + 1e-12);
  }
}

/** By job: its flow time. */
export function simulateFairSharing({ model, jobs }) {
  const usualRate = ['switch', 'topology'].includes(model.type) ? 1e15 : 1;
  const states = jobs.map((job) => ({
    ...job,
    flows: job.tasks.map(({ size, maxRate = usualRate, ...place }) => ({
      left: size,
      maxRate,
      loads: LOADS[model.type](model, place),
    })),
  }));
  const readyAt = ({ release = 0, after = [], delay = 0 }) =>
    Math.max(release, ...after.map((id) => listed(states, id).completion ?? Infinity)) + delay;
  for (
    let now = 0, open = states;
    open.length > 0;
    open = open.filter((job) => job.completion === undefined)
  ) {
    const ready = open.filter((job) => readyAt(job) <= now + 1e-9);
    const done = ready.filter(({ flows }) => flows.every(({ left }) => left < 1e-9));
    for (const job of done) job.completion = now;
    if (done.length > 0) continue;
    const flows = ready.flatMap((job) => job.flows).filter(({ left }) => left >= 1e-9);
    share(flows);
    const ticks = Math.min(
      ...flows.map(({ left, rate }) => left / rate),
      ...open.filter((job) => !ready.includes(job)).map((job) => readyAt(job) - now),
    );
    for (const flow of flows) flow.left -= ticks * flow.rate;
    now += ticks;
  }
  return states.map(({ completion, release = 0 }) => completion - release);
}
