import { readdirSync, readFileSync } from 'node:fs';

export type Schema = Record<string, unknown>;
export type NamedSchemas = Record<string, Schema>;

/** The `type` of a field that takes a unit. That of a name is the other way round. */
export const QUANTITY_TYPE = 'integer,string';

const ROOT = new URL('../../schemas/', import.meta.url);

/** The definitions in one folder of schemas/. Their names are unique, so a reference becomes `Name#`. */
function readFolder(folder: string): NamedSchemas {
  const url = new URL(folder, ROOT);
  const shorten = (key: string, value: unknown): unknown =>
    key === '$ref' && typeof value === 'string' ? `${value.slice(value.lastIndexOf('/') + 1)}#` : value;
  const definitions = readdirSync(url)
    .filter((file) => file.endsWith('.json'))
    .sort()
    .map((file) => JSON.parse(readFileSync(new URL(file, url), 'utf8'), shorten) as { $defs: NamedSchemas });
  return Object.fromEntries(definitions.flatMap(({ $defs }) => Object.entries($defs)));
}

const models = readFolder('models/');
const referencesTo = (suffix: string): Schema[] =>
  Object.keys(models)
    .filter((name) => name.endsWith(suffix))
    .map((name) => ({ $ref: `${name}#` }));

/** Every schema of the HTTP API, by name. */
export const apiSchemas: NamedSchemas = {
  ...readFolder('./'),
  ...models,
  Model: { description: 'What one tick can carry.', oneOf: referencesTo('Model') },
  Task: { description: 'One transfer, in the form that the model asks for.', anyOf: referencesTo('Task') },
};

/** Schemas of values that JSON cannot carry. */
export const librarySchemas: NamedSchemas = readFolder('library/');

/** The schemas of the model `switch` are `SwitchModel` and `SwitchTask`. */
export const schemaPrefixOf = (type: string): string => type[0].toUpperCase() + type.slice(1);

export const modelTypes: string[] = Object.keys(models)
  .filter((name) => name.endsWith('Model'))
  .map((name) => name.slice(0, -'Model'.length).toLowerCase());
