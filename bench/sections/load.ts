import { setTimeout as sleep } from 'node:timers/promises';
import type { SolveStatus } from '#dist/instance/types.js';
import { GENERATORS, openShop } from '../generators.js';
import { withService, type Service } from '../service.js';
import { startTable, times, whole } from '../table.js';
import { traceWorkloads, type Sources } from '../workloads.js';

const SOLVER_BOUND = JSON.stringify({ ...openShop(80, 10, 100), options: { gap: 0.03, detail: 'jobs' } });
const WARM_UP_REQUESTS = 60;
const THROUGHPUT_REQUESTS = 160;
const OVERLOAD_SECONDS = 10;
const SOAK_SOLVES = 10_000;

/** Every loop here is bounded in count, and talks only to a service that it has started on loopback. */
export async function measureLoad({ trace }: Sources): Promise<void> {
  const row = startTable('measure', 'result');
  const one = await withService({ WORKERS: '1' }, throughput);
  const two = await withService({ WORKERS: '2' }, throughput);
  row(
    'Requests a second, with 1 worker and with 2',
    `${one.toFixed(1)} and ${two.toFixed(1)}: ${times(two / one)}`,
  );
  row(
    'Statuses at 5 times capacity',
    await withService({ WORKERS: '2', MAX_QUEUE: '16' }, (service) => overload(service, 5 * two)),
  );
  row(
    `MiB resident after each fifth of ${whole(SOAK_SOLVES)} mixed solves`,
    await withService({ WORKERS: '2' }, soak),
  );
  const large = JSON.stringify(
    trace ? traceWorkloads(trace)['shuffle-arrivals']() : GENERATORS.switch(100_000),
  );
  row(
    `Slowest /health during a request of ${whole(large.length / 1e6)} MB`,
    await withService({}, (service) => slowestProbe(service, large)),
  );
}

async function inParallel(
  width: number,
  from: number,
  to: number,
  step: (index: number) => Promise<unknown>,
): Promise<void> {
  let next = from;
  const runLane = async (): Promise<void> => {
    while (next < to) await step(next++);
  };
  await Promise.all(Array.from({ length: width }, runLane));
}

async function statusOf(pending: Promise<Response>): Promise<number> {
  const response = await pending;
  await response.arrayBuffer();
  return response.status;
}

async function throughput(service: Service): Promise<number> {
  const send = async (): Promise<void> => {
    if ((await statusOf(service.post('/schedule', SOLVER_BOUND))) !== 200) {
      throw new Error('A request failed.');
    }
  };
  await inParallel(4, 0, WARM_UP_REQUESTS, send);
  const startedAt = performance.now();
  await inParallel(4, 0, THROUGHPUT_REQUESTS, send);
  return (1000 * THROUGHPUT_REQUESTS) / (performance.now() - startedAt);
}

async function overload(service: Service, perSecond: number): Promise<string> {
  const outcomes = await Promise.all(
    Array.from({ length: Math.ceil(perSecond * OVERLOAD_SECONDS) }, async (_, i) => {
      await sleep((1000 * i) / perSecond);
      return statusOf(service.post('/schedule', SOLVER_BOUND)).catch(() => 'no answer');
    }),
  );
  return [...new Set(outcomes)]
    .map((kind) => `${outcomes.filter((outcome) => outcome === kind).length} × ${kind}`)
    .join(', ');
}

/** All models, both LP solvers, background solves, and one in a hundred cancelled or hung up on in mid-solve. */
async function soak(service: Service): Promise<string> {
  const generators = Object.values(GENERATORS);
  const long = JSON.stringify(GENERATORS.network(200));
  const background = async (body: string, until: SolveStatus['state']): Promise<void> => {
    let status = (await (await service.post('/solves', body)).json()) as SolveStatus;
    const url = `${service.url}/solves/${status.id}`;
    for (let polls = 0; status.state !== until && polls < 2000; polls++) {
      await sleep(10);
      status = (await (await fetch(url)).json()) as SolveStatus;
    }
    await statusOf(until === 'done' ? fetch(`${url}/result`) : fetch(url, { method: 'DELETE' }));
  };
  const step = async (i: number): Promise<unknown> => {
    if (i % 200 === 0) return background(long, 'running');
    if (i % 200 === 100) return service.post('/schedule', long, AbortSignal.timeout(200)).catch(() => {});
    const instance = generators[i % generators.length](3, i);
    const isRounded = i % 3 === 0 && instance.model.type !== 'switch';
    const options = isRounded
      ? { algorithm: 'lp-rounding', lpSolver: i % 2 ? 'glpk' : 'highs' }
      : { gap: 0.3 };
    const body = JSON.stringify({ ...instance, options });
    if (i % 5 === 1) return background(body, 'done');
    if ((await statusOf(service.post('/schedule', body))) !== 200) throw new Error(`Solve ${i} failed.`);
    return undefined;
  };
  const samples: string[] = [];
  for (let fifth = 0; fifth < 5; fifth++) {
    await inParallel(4, (fifth * SOAK_SOLVES) / 5, ((fifth + 1) * SOAK_SOLVES) / 5, step);
    samples.push(whole((await service.metric('process_resident_memory_bytes')) / 2 ** 20));
  }
  return samples.join(', ');
}

async function slowestProbe(service: Service, body: string): Promise<string> {
  const answered = statusOf(service.post('/schedule', body));
  let slowest = 0;
  for (let probes = 0; probes < 3000 && !(await Promise.race([answered, sleep(20)])); probes++) {
    const startedAt = performance.now();
    await statusOf(fetch(`${service.url}/health`));
    slowest = Math.max(slowest, performance.now() - startedAt);
  }
  return `${whole(slowest)} ms`;
}
