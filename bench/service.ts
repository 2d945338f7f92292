import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { Instance, Options, ScheduleAnswer } from '#dist/instance/types.js';

export interface Service {
  readonly url: string;
  post(path: string, body: string, signal?: AbortSignal): Promise<Response>;
  metric(name: string): Promise<number>;
  /** From the request to the last byte. There is no answer if the service refuses. */
  solve(instance: Instance, options?: Options): Promise<{ ms: number; answer?: ScheduleAnswer }>;
  /** The most memory that the process has had, in MiB. */
  peakMemory(): Promise<number>;
}

const COMMAND = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const REPORT_PEAK =
  'data:text/javascript,process.on("message",()=>process.send(process.resourceUsage().maxRSS))';

/** Runs a measurement against a fresh service in a process of its own, on loopback. */
export async function withService<Result>(
  environment: Record<string, string>,
  measure: (service: Service) => Promise<Result>,
): Promise<Result> {
  const env = { PORT: '0', WORKERS: '1', ...environment };
  const child = spawn(process.execPath, ['--import', REPORT_PEAK, COMMAND, 'serve'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  const [line] = await once(createInterface(child.stdout as NodeJS.ReadableStream), 'line');
  const url = line.match(/listening at ([^"]+)/)[1];
  const post: Service['post'] = (path, body, signal) =>
    fetch(url + path, { method: 'POST', headers: { 'content-type': 'application/json' }, body, signal });
  try {
    return await measure({
      url,
      post,
      metric: async (name) =>
        Number(new RegExp(`^${name} (.*)$`, 'm').exec(await (await fetch(`${url}/metrics`)).text())?.[1]),
      async solve(instance, options) {
        const body = JSON.stringify({ ...instance, options });
        const startedAt = performance.now();
        const response = await post('/schedule', body);
        const text = await response.text();
        const ms = performance.now() - startedAt;
        if (response.status >= 500) throw new Error(text);
        return { ms, answer: response.ok ? JSON.parse(text) : undefined };
      },
      async peakMemory() {
        child.send('peak');
        return (await once(child, 'message'))[0] / 1024;
      },
    });
  } finally {
    child.kill('SIGKILL');
  }
}
