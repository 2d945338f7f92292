import { general, library, models } from '#schemas';

export type Schema = Record<string, unknown>;
export type NamedSchemas = Record<string, Schema>;

/** The `type` of a field that takes a unit. That of a name is the other way round. */
export const QUANTITY_TYPE = 'integer,string';

const referencesTo = (suffix: string): Schema[] =>
  Object.keys(models)
    .filter((name) => name.endsWith(suffix))
    .map((name) => ({ $ref: `${name}#` }));

/** Every schema of the HTTP API, by name. */
export const apiSchemas: NamedSchemas = {
  ...general,
  ...models,
  Model: { description: 'What one tick can carry.', oneOf: referencesTo('Model') },
  Task: { description: 'One transfer, in the form that the model asks for.', anyOf: referencesTo('Task') },
};

/** Schemas of values that JSON cannot carry. */
export const librarySchemas: NamedSchemas = library;

/** The schemas of the model `switch` are `SwitchModel` and `SwitchTask`. */
export const schemaPrefixOf = (type: string): string => type[0].toUpperCase() + type.slice(1);

export const modelTypes: string[] = Object.keys(models)
  .filter((name) => name.endsWith('Model'))
  .map((name) => name.slice(0, -'Model'.length).toLowerCase());
