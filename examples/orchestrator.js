// An orchestrator's loop. The service keeps no state, so each request holds the work that is left.
//
//   node examples/orchestrator.js [service URL]
const [service = 'http://127.0.0.1:3000'] = process.argv.slice(2);
const model = { type: 'switch', capacity: '10 Gbit/s' };
const HORIZON_MS = 1000;

/** Call this when a job arrives or completes, and when the horizon is reached. Sizes are the bytes left. */
async function plan(jobs) {
  const options = { timeLimitMs: 20, classes: 8, horizon: `${HORIZON_MS} ms` };
  const response = await fetch(`${service}/schedule`, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      ...(process.env.API_KEY && { authorization: `Bearer ${process.env.API_KEY}` }),
    },
    body: JSON.stringify({ model, jobs, options }),
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.detail);
  // The next search starts from these ranks, and changes them only for a gain.
  answer.jobs.forEach(({ priority }, j) => (jobs[j].priority = priority));
  return answer.jobs;
}

// The rest stands in for a cluster. A real one sets each flow's queue to its `class`, or caps it at its segments' rates.
const arrivals = [
  [0, { id: 'backup', tasks: [{ from: 'a', to: 'c', size: 2e9 }] }],
  [200, { id: 'shuffle', weight: 2, tasks: ['c', 'd'].map((to) => ({ from: 'b', to, size: 3e8 })) }],
  [300, { id: 'query', weight: 5, tasks: [{ from: 'a', to: 'd', size: 1e8 }] }],
];

for (let now = 0, open = []; open.length + arrivals.length > 0;) {
  while (arrivals[0]?.[0] <= now) open.push(arrivals.shift()[1]);
  const planned = await plan(open);
  const queues = planned.map(({ id, tasks }) => `${id} ${tasks.map((task) => task.class).join('+')}`);
  console.log(`${now} ms: queues ${queues.join(', ')}`);
  const untilArrival = (arrivals[0]?.[0] ?? Infinity) - now;
  const ms = Math.min(HORIZON_MS, untilArrival, ...planned.map(({ completion }) => completion));
  planned.forEach(({ tasks }, j) =>
    tasks.forEach(({ segments }, k) => {
      for (const { start, end, rate } of segments) {
        open[j].tasks[k].size -= rate * Math.max(0, Math.min(end, ms) - start);
      }
    }),
  );
  open = open.filter(({ tasks }) => tasks.some(({ size }) => size > 0));
  now += ms;
}
