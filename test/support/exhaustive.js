// The truth for tiny instances, straight from the definitions in docs/models.md. It shares nothing with src/.

const total = (values) => values.reduce((a, b) => a + b, 0);
const subsets = (items) => items.reduce((all, item) => [...all, ...all.map((set) => [...set, item])], [[]]);
const combinations = (limits) =>
  limits.reduce(
    (all, limit) => all.flatMap((head) => Array.from({ length: limit + 1 }, (_, n) => [...head, n])),
    [[]],
  );
const same = (a, b) => String(a) === String(b);
const capacityIn = (list, name, usual = 1) => list?.find(({ id }) => same(id, name))?.capacity ?? usual;

/** Every path without a loop that the task may take, as the capacities that it loads, by name. */
export function pathsOf({ links, nodes = [], routing }, { from, to, path: given }) {
  const arcs = links.flatMap((link) =>
    link.duplex ? [link, { ...link, from: link.to, to: link.from }] : [link],
  );
  const capacityOf = (a, b) =>
    total(arcs.filter((arc) => same(arc.from, a) && same(arc.to, b)).map(({ capacity = 1 }) => capacity));
  const names = [...new Set(arcs.map((arc) => String(arc.to)))];
  const extend = (path) =>
    same(path.at(-1), to)
      ? [path]
      : names
          .filter((next) => !path.includes(next) && capacityOf(path.at(-1), next) > 0)
          .flatMap((next) => extend([...path, next]));
  const allowedFrom = (replica) =>
    extend([String(replica)]).filter(
      (path, _, all) => routing !== 'shortest' || all.every(({ length }) => length >= path.length),
    );
  const limit = (name, side) => [
    `${side} ${name}`,
    nodes.find(({ id }) => same(id, name))?.[side] ?? Infinity,
  ];
  return (given ? [given] : [from].flat().flatMap(allowedFrom)).map((path) => ({
    path,
    loads:
      path.length < 2
        ? []
        : [
            limit(path[0], 'send'),
            limit(to, 'receive'),
            ...path.slice(1).map((b, i) => [`${path[i]} ${b}`, capacityOf(path[i], b)]),
          ],
  }));
}

/** Whether the units can each be given one of their paths, from the `first` on, within what is not `used`. */
function canRoute(units, used = new Map(), first = 0) {
  if (units.length === 0) return true;
  return units[0].some(({ loads }, choice) => {
    if (choice < first || loads.some(([name, capacity]) => (used.get(name) ?? 0) >= capacity)) return false;
    const next = new Map([...used, ...loads.map(([name]) => [name, (used.get(name) ?? 0) + 1])]);
    return canRoute(units.slice(1), next, units[1] === units[0] ? choice : 0);
  });
}

/** By model: whether `running`, a list of tasks with their `rate`, fits in one tick. */
const FITS = {
  uniform: (model, running) => load(running, () => true) <= (model.capacity ?? 1),
  partition: (model, running) =>
    running.every(
      ({ machine }) =>
        load(running, (task) => same(task.machine, machine)) <=
        capacityIn(model.machines, machine, model.capacity),
    ),
  // Hall's condition.
  transversal: (model, running) =>
    subsets(model.machines).every(
      (set) =>
        load(running, (task) => task.machines.every((name) => set.some(({ id }) => same(id, name)))) <=
        total(set.map(({ capacity = 1 }) => capacity)),
    ),
  laminar(model, running) {
    const isUnder = (name, top) =>
      name !== undefined &&
      (same(name, top) || isUnder(model.groups.find(({ id }) => same(id, name)).parent, top));
    return model.groups.every(
      ({ id, capacity = 1 }) => load(running, (task) => isUnder(task.group, id)) <= capacity,
    );
  },
  // The cut condition, over every set of nodes without a hub.
  network(model, running) {
    const arcs = model.links
      .flatMap((link) => (link.duplex ? [link, { ...link, from: link.to, to: link.from }] : [link]))
      .map((link) => (model.direction === 'scatter' ? { ...link, from: link.to, to: link.from } : link));
    const nodes = [...new Set(arcs.flatMap(({ from, to }) => [from, to]))].filter(
      (node) => !model.hubs.includes(node),
    );
    return subsets(nodes).every(
      (set) =>
        load(running, (task) => task.nodes.every((node) => set.includes(node))) <=
        total(
          arcs
            .filter(({ from, to }) => set.includes(from) && !set.includes(to))
            .map(({ capacity = 1 }) => capacity),
        ),
    );
  },
  graphic: (_, running) =>
    subsets([...new Set(running.flatMap(({ edge }) => edge))]).every(
      (set) =>
        set.length === 0 ||
        load(running, ({ edge }) => edge.every((node) => set.includes(node))) < set.length,
    ),
  linear: ({ prime = 2 }, running) =>
    running.every(({ rate }) => rate === 1) &&
    combinations(running.map(() => prime - 1))
      .slice(1)
      .every((factors) =>
        running[0].vector.some(
          (_, i) => total(running.map(({ vector }, k) => factors[k] * vector[i])) % prime !== 0,
        ),
      ),
  switch: (model, running) =>
    ['from', 'to'].every((side) =>
      running.every(
        (one) =>
          load(running, (task) => same(task[side], one[side])) <=
          capacityIn(model.ports, one[side], model.capacity),
      ),
    ),
  topology: (model, running) =>
    canRoute(running.flatMap((task) => Array(task.rate).fill(pathsOf(model, task)))) &&
    (model.routing !== 'single' ||
      singlePaths(model, running).some((bound) => FITS.topology({ ...model, routing: 'any' }, bound))),
};

/** Every way to give each task one of its paths. */
function singlePaths(model, tasks) {
  const choices = tasks.map((task) => (task.size === 0 ? [{}] : pathsOf(model, task)));
  return combinations(choices.map(({ length }) => length - 1)).map((picks) =>
    tasks.map((task, e) => ({ ...task, path: choices[e][picks[e]].path })),
  );
}

function load(running, counts) {
  return total(running.filter(counts).map(({ rate }) => rate));
}

export const usualMaxRate = ({ type }) => (['network', 'switch', 'topology'].includes(type) ? Infinity : 1);

export const fits = (model, running) => FITS[model.type](model, running);

/** The least weighted flow time that meets the jobs' deadlines, or Infinity. */
export function optimalFlowTime({ model, jobs }) {
  const tasks = jobs.flatMap((job) => job.tasks.map((task) => ({ ...task, job })));
  if (model.routing !== 'single') return searchTicks(model, jobs, tasks);
  return Math.min(
    ...singlePaths(model, tasks).map((bound) => searchTicks({ ...model, routing: 'any' }, jobs, bound)),
  );
}

function searchTicks(model, jobs, tasks) {
  const sizes = tasks.map(({ size = 1 }) => size);
  const usual = usualMaxRate(model);
  const ticks = combinations(tasks.map(({ maxRate = usual }, e) => Math.min(maxRate, sizes[e]))).filter(
    (rates) =>
      fits(
        model,
        tasks.map((task, e) => ({ ...task, rate: rates[e] })).filter(({ rate }) => rate > 0),
      ),
  );
  const lastRelease = Math.max(0, ...jobs.map(({ release = 0 }) => release));
  const known = new Map();
  const solve = (now, left) => {
    const open = jobs.filter((job) => tasks.some((task, e) => task.job === job && left[e] > 0));
    if (open.length === 0) return 0;
    if (open.some(({ deadline = Infinity }) => now >= deadline)) return Infinity;
    const key = `${now} ${left}`;
    if (!known.has(key)) {
      const waiting = total(open.filter(({ release = 0 }) => release <= now).map(({ weight = 1 }) => weight));
      const next = ticks
        .filter((rates) =>
          rates.every((rate, e) => rate === 0 || (rate <= left[e] && (tasks[e].job.release ?? 0) <= now)),
        )
        .filter((rates) => now < lastRelease || total(rates) > 0)
        .map((rates) =>
          solve(
            now + 1,
            left.map((amount, e) => amount - rates[e]),
          ),
        );
      known.set(key, waiting + Math.min(...next));
    }
    return known.get(key);
  };
  return jobs.some(({ release = 0, deadline = Infinity }) => deadline < release) ? Infinity : solve(0, sizes);
}
