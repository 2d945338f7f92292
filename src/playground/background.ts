// The entry point of the Web Worker, where large JSON is parsed so that the page stays responsive.
import type { Instance, Options, ScheduleAnswer } from '../instance/types.js';
import { analyse, type Analysis } from './analysis.js';

const read = async <Value>(blob: Blob): Promise<Value> => JSON.parse(await blob.text()) as Value;
const isObject = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const chores = {
  /** The instance's own options lie between `defaults` and `forced`. A malformed one is left for the service to explain. */
  async withOptions(source: Blob, defaults: Options, forced: Options): Promise<Blob> {
    const instance = await read<Instance>(source).catch(() => undefined);
    if (!instance || !isObject(instance) || (instance.options !== undefined && !isObject(instance.options))) {
      return source;
    }
    return new Blob([
      JSON.stringify({ ...instance, options: { ...defaults, ...instance.options, ...forced } }),
    ]);
  },

  async analyse(instance: Blob, answer: Blob): Promise<Analysis> {
    return analyse(await read<Instance>(instance), await read<ScheduleAnswer>(answer));
  },
};

export type Chores = typeof chores;

onmessage = ({ data, ports: [port] }: MessageEvent<{ name: keyof Chores; values: unknown[] }>) => {
  (chores[data.name] as (...values: unknown[]) => Promise<unknown>)(...data.values).then(
    (result) => port.postMessage({ result }),
    (error: unknown) => port.postMessage({ failure: String(error) }),
  );
};
