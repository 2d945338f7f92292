import { withoutNulls } from '../instance/nulls.js';
import type { Instance, Options } from '../instance/types.js';

/** An instance that is written out once, to be sent with any options. */
export interface Template {
  /** Its JSON, up to where the value of `options` goes. */
  readonly opening: Blob;
  /** Its own. */
  readonly options: Options;
}

const isObject = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Undefined for a malformed instance, which is left for the service to explain. */
export function templateOf(instance: unknown): Template | undefined {
  if (!isObject(instance)) return undefined;
  const { options: own, ...rest } = instance as Instance;
  const options = withoutNulls(own ?? {});
  if (!isObject(options)) return undefined;
  const json = JSON.stringify({ ...rest, options: 0 });
  return { opening: new Blob([json.slice(0, -'0}'.length)]), options };
}

/** A Blob made of another shares its bytes, so this costs the same for any size. */
export const requestOf = (template: Template, options: Options): Blob =>
  new Blob([template.opening, JSON.stringify({ ...template.options, ...options }), '}']);
