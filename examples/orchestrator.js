// An orchestrator that does not know the future. Whenever a job arrives, it posts the work that is left, and
// hands the priorities to the network. Here the network is simulated: receivers that serve by strict priority.
//
//   node examples/orchestrator.js [trace or CSV file] [service URL]
import { readFile } from 'node:fs/promises';

const [file = new URL('coflow-benchmark.txt', import.meta.url), service = 'http://127.0.0.1:3000'] =
  process.argv.slice(2);

async function post(path, type, body) {
  const key = process.env.API_KEY && { authorization: `Bearer ${process.env.API_KEY}` };
  const response = await fetch(service + path, {
    method: 'POST',
    headers: { 'content-type': type, ...key },
    body,
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.detail);
  return answer;
}

const schedule = (model, jobs, options) =>
  post(
    '/schedule',
    'application/json',
    JSON.stringify({ model, jobs, options: { detail: 'jobs', ...options } }),
  );

/** The jobs from the highest priority down, as the service ranks their remaining work. */
async function prioritise(model, jobs) {
  const remaining = jobs.map(({ id, weight, tasks }) => ({
    id,
    weight,
    tasks: tasks.filter(({ size }) => size > 0),
  }));
  const answer = await schedule(model, remaining, { algorithm: 'priority', timeLimitMs: 1000 });
  const ranked = [];
  answer.jobs.forEach(({ priority }, index) => (ranked[priority] = jobs[index]));
  return ranked;
}

/** Lets every receiver work through its tasks in that order, from `now` up to `until`. */
function runNetwork(ranked, now, until) {
  const busyUntil = new Map();
  for (const job of ranked) {
    for (const task of job.tasks) {
      const start = busyUntil.get(task.machine) ?? now;
      const done = Math.min(task.size, until - start);
      task.size -= done;
      busyUntil.set(task.machine, start + done);
      if (done > 0) job.completion = Math.max(job.completion, start + done);
    }
  }
}

const instance = await post('/convert?model=partition', 'text/plain', await readFile(file));
const jobs = structuredClone(instance.jobs).map((job) => ({ ...job, completion: job.release }));
const arrivals = [...new Set(jobs.map(({ release }) => release))].sort((a, b) => a - b);

for (const [index, now] of arrivals.entries()) {
  const open = jobs.filter(({ release, tasks }) => release <= now && tasks.some(({ size }) => size > 0));
  runNetwork(await prioritise(instance.model, open), now, arrivals[index + 1] ?? Infinity);
}

const online = jobs.reduce(
  (sum, { weight, release, completion }) => sum + weight * (completion - release),
  0,
);
const { metrics, certificate } = await schedule(instance.model, instance.jobs);
console.log(`Weighted flow time of ${jobs.length} jobs, after ${arrivals.length} plans`);
console.log(`  not knowing the future: ${online}`);
console.log(
  `  knowing it:             ${metrics.weightedFlowTime} (at least ${certificate.flowTimeLowerBound})`,
);
console.log(`  the price of not knowing: ${(100 * (online / metrics.weightedFlowTime - 1)).toFixed(2)}%`);
