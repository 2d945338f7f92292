import type { Chores } from './background.js';

const worker = new Worker(new URL('./background.js', import.meta.url), { type: 'module' });

export function inBackground<Name extends keyof Chores>(
  name: Name,
  ...values: Parameters<Chores[Name]>
): ReturnType<Chores[Name]> {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage({ name, values }, [port2]);
  return new Promise<unknown>((resolve, reject) => {
    port1.onmessage = ({ data }: MessageEvent<{ result?: unknown; failure?: string }>) => {
      port1.close();
      if (data.failure) reject(new Error(data.failure));
      else resolve(data.result);
    };
  }) as ReturnType<Chores[Name]>;
}
