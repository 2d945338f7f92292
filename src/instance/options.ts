import { enforceLimit, LIMITS } from './limits.js';
import { apiSchemas } from './schemas.js';
import type { Options } from './types.js';

/** The options that steer a solve. The others only shape its answer. */
export type Settings = Required<Omit<Options, 'horizon' | 'classes'>>;

const properties = apiSchemas.Options.properties as Record<keyof Options, { default: unknown }>;

/** The options, with the schema's defaults for those left out. */
export function withDefaults(options: Options = {}): Settings {
  const settings = Object.fromEntries(
    Object.entries(properties).map(([name, schema]) => [
      name,
      options[name as keyof Options] ?? schema.default,
    ]),
  ) as Settings;
  const pointer = '/options/timeLimitMs';
  enforceLimit(settings.timeLimitMs, LIMITS.timeLimitMs, 'milliseconds', pointer, 'Lower timeLimitMs.');
  return settings;
}
