// The entry point of the Web Worker, where large JSON is parsed so that the page stays responsive.
import { withoutNulls } from '../instance/nulls.js';
import type { Instance, ScheduleAnswer } from '../instance/types.js';
import { analyse, type Analysis } from './analysis.js';
import { templateOf, type Template } from './request.js';

const read = async <Value>(blob: Blob): Promise<Value> => JSON.parse(await blob.text()) as Value;

const chores = {
  async template(source: Blob): Promise<Template | undefined> {
    return templateOf(await read(source).catch(() => undefined));
  },

  async analyse(instance: Blob, answer: Blob): Promise<Analysis> {
    return analyse(withoutNulls(await read<Instance>(instance)), await read<ScheduleAnswer>(answer));
  },
};

export type Chores = typeof chores;

onmessage = ({ data, ports: [port] }: MessageEvent<{ name: keyof Chores; values: unknown[] }>) => {
  (chores[data.name] as (...values: unknown[]) => Promise<unknown>)(...data.values).then(
    (result) => port.postMessage({ result }),
    (error: unknown) => port.postMessage({ failure: String(error) }),
  );
};
