import { readFileSync } from 'node:fs';
import type { Instance, Job, Link, SwitchTask, TopologyTask } from '#dist/instance/types.js';
import { times, type Roll } from './generators.js';

const SEED = 20261220;

/** The generator of Taillard's benchmarks, which others can reproduce in any language. */
function taillardDice(): Roll {
  const modulus = 2 ** 31 - 1;
  let state = SEED;
  return (low, high) => {
    state = (16_807 * state) % modulus;
    return low + Math.floor((state / modulus) * (high - low + 1));
  };
}

const cable = (from: string, to: string, capacity: number): Link => ({ from, to, capacity, duplex: true });

function withFlows({ jobs }: Instance, change: (flows: SwitchTask[]) => TopologyTask[]): Job[] {
  return jobs.map((job) => ({ ...job, tasks: change(job.tasks as SwitchTask[]) }));
}

/** The trace's 150 ports as racks of rate 4. Each pod of ten has a link of 5 to each of two spines. */
export function overLeafSpine(shuffles: Instance): Instance {
  const racks = times(150, (rack) => cable(String(rack), `pod${Math.floor(rack / 10)}`, 4));
  const uplinks = times(15, (pod) => times(2, (spine) => cable(`pod${pod}`, `spine${spine}`, 5)));
  return {
    model: { type: 'topology', routing: 'shortest', links: [...racks, ...uplinks.flat()] },
    jobs: withFlows(shuffles, (flows) => flows.filter(({ from, to }) => from !== to)),
  };
}

/** The same switch as a topology. Each port is two nodes, since a flow to its own port loads both sides. */
export function overStar(shuffles: Instance): Instance {
  const ports = new Set(
    shuffles.jobs.flatMap(({ tasks }) => (tasks as SwitchTask[]).flatMap(({ from, to }) => [from, to])),
  );
  const links = [...ports].flatMap((port) => [
    { from: `s${port}`, to: 'hub' },
    { from: 'hub', to: `r${port}` },
  ]);
  return {
    model: { type: 'topology', links },
    jobs: withFlows(shuffles, (flows) =>
      flows.map((flow) => ({ ...flow, from: `s${flow.from}`, to: `r${flow.to}` })),
    ),
  };
}

/** Shuffles of up to 8 × 8 of the 1,024 hosts, one a millisecond, in kB at 100 Gbit/s. Each flow keeps to one path. */
export function fatTree(jobCount: number): Instance {
  const [HOSTS, FAN, RATE] = [1024, 8, 12_500];
  const roll = taillardDice();
  const links = times(HOSTS, (i) => {
    const edge = Math.floor(i / FAN);
    return [
      cable(`host${i}`, `edge${edge}`, RATE),
      cable(`edge${edge}`, `agg${edge - (edge % FAN) + (i % FAN)}`, RATE),
      cable(`agg${edge}`, `core${i % FAN ** 2}`, RATE),
    ];
  });
  const someHosts = (): string[] => [...new Set(times(roll(1, 8), () => `host${roll(0, HOSTS - 1)}`))];
  const jobs = times(jobCount, (job): Job => {
    const [senders, receivers] = times(2, someHosts);
    const unit = 10 ** roll(3, 5);
    const pairs = senders
      .flatMap((from) => receivers.map((to) => ({ from, to })))
      .filter(({ from, to }) => from !== to);
    const tasks = pairs.map((pair) => ({ ...pair, size: unit * roll(1, 10) }));
    return { id: `job${job}`, weight: roll(1, 10), release: roll(0, jobCount), tasks };
  });
  return { model: { type: 'topology', routing: 'single', links: links.flat() }, jobs };
}

/** 300 datasets, each copied to one site from replicas of its files. The file has a pair of sites on each line. */
export function replication(path: string): Instance {
  const DATASETS = 300;
  const roll = taillardDice();
  const pairs = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  const links = pairs.map(([from, to]) => cable(from, to, 1000 * [1, 4, 10][roll(0, 2)]));
  const sites = [...new Set(pairs.flat())];
  const anySite = (): string => sites[roll(0, sites.length - 1)];
  const jobs = times(DATASETS, (dataset): Job => {
    const to = anySite();
    const unit = 10 ** roll(3, 5);
    const files = times(roll(1, 20), () =>
      [...new Set(times(roll(1, 3), anySite))].filter((site) => site !== to),
    );
    const tasks = files
      .filter(({ length }) => length > 0)
      .map((from) => ({ from, to, size: unit * roll(1, 100) }));
    return { id: `dataset${dataset}`, weight: roll(1, 10), release: roll(0, 200 * DATASETS), tasks };
  });
  return {
    model: { type: 'topology', links, nodes: sites.map((id) => ({ id, send: 8000, receive: 6000 })) },
    jobs,
  };
}
