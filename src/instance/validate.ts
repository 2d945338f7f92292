import { Ajv2020, type ValidateFunction } from 'ajv/dist/2020.js';
import { CoflowError, quote, refusal } from './errors.js';
import { explainSchemaError } from './explain-schema-error.js';
import { withoutNulls } from './nulls.js';
import { apiSchemas, librarySchemas, modelTypes, schemaPrefixOf } from './schemas.js';
import type { ConvertSettings, FeasibilityRequest, Instance, VerifyRequest } from './types.js';

export interface Requests {
  Instance: Instance;
  FeasibilityRequest: FeasibilityRequest;
  VerifyRequest: VerifyRequest;
  ConvertSettings: ConvertSettings;
}

const validators = new Map<string, Ajv2020>();

/**
 * The schemas with `Model` and `Task` narrowed to one model. That ties the tasks to their model, and an
 * error then speaks of that model alone, not of every branch of a union.
 */
function validatorFor(type: string): Ajv2020 {
  let ajv = validators.get(type);
  if (ajv) return ajv;
  const schemas = { ...apiSchemas, ...librarySchemas };
  const prefix = schemaPrefixOf(type);
  const narrowed = { ...schemas, Model: schemas[`${prefix}Model`], Task: schemas[`${prefix}Task`] };
  ajv = new Ajv2020({
    // Strict mode still refuses unknown keywords; the tests check the files against the meta-schema.
    meta: false,
    validateSchema: false,
    allowUnionTypes: true,
    verbose: true,
    keywords: ['tsType'],
    schemas: Object.entries(narrowed).map(([$id, schema]) => ({ ...schema, $id })),
  });
  validators.set(type, ajv);
  return ajv;
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function modelTypeOf(body: unknown): string {
  // Any model's schema reports a missing or shapeless model.
  if (!isObject(body) || !isObject(body.model)) return modelTypes[0];
  const { type, isIndependent } = body.model;
  if (type === 'custom' && typeof isIndependent === 'function') return type;
  if (typeof type === 'string' && modelTypes.includes(type)) return type;
  const cause =
    typeof type === 'string' ? `There is no model ${quote(type)}` : 'The model has no "type" text';
  throw refusal('invalid-request', '/model/type', `${cause}. Use one of: ${modelTypes.join(', ')}.`);
}

const FIELDS = new Set(
  Object.values({ ...apiSchemas, ...librarySchemas }).flatMap(({ properties = {} }) =>
    Object.keys(properties as object),
  ),
);

export const withoutKnownNulls = <Body>(body: Body): Body => withoutNulls(body, (field) => FIELDS.has(field));

/** Returns `body`, less its nulls, if it fits the named schema, and throws a CoflowError otherwise. Nothing is coerced. */
export function validateRequest<Name extends keyof Requests>(name: Name, body: unknown): Requests[Name] {
  const validate = validatorFor(name === 'ConvertSettings' ? modelTypes[0] : modelTypeOf(body)).getSchema(
    name,
  ) as ValidateFunction<Requests[Name]>;
  if (validate(body)) return body;
  const cleaned = withoutKnownNulls(body);
  if (cleaned !== body && validate(cleaned)) return cleaned;
  const faults = (validate.errors ?? []).map(explainSchemaError);
  // The errors hold the offending data, which would keep a large request alive.
  validate.errors = null;
  throw new CoflowError('invalid-request', faults[0].message, faults);
}
