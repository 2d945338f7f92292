import { quote, refusal } from './errors.js';
import { inTicks, type InTicks } from './physical.js';
import { writeAs } from './quantities.js';
import { apiSchemas, librarySchemas, schemaPrefixOf, type NamedSchemas, type Schema } from './schemas.js';
import type { Model } from './types.js';
import { validateRequest, type Requests } from './validate.js';

/** A request, validated and in ticks and bytes. */
export function acceptRequest<Name extends 'Instance' | 'FeasibilityRequest' | 'VerifyRequest'>(
  name: Name,
  body: unknown,
): InTicks<Requests[Name]> {
  const written = validateRequest(name, body);
  return inTicks(written, (because) => requireCapacities(written.model, because));
}

function fieldsOf(schema: Schema = {}): NamedSchemas {
  const { $ref, properties = {} } = schema;
  return typeof $ref === 'string' ? fieldsOf(apiSchemas[$ref.slice(0, -1)]) : (properties as NamedSchemas);
}

/** The default capacity of 1 would be a byte a tick. The model's schema tells where capacities belong. */
function requireCapacities(model: Model, because: string): void {
  const fields = fieldsOf({ ...apiSchemas, ...librarySchemas }[`${schemaPrefixOf(model.type)}Model`]);
  const lists = Object.keys(fields).filter((name) => 'capacity' in fieldsOf(fields[name].items as Schema));
  if (lists.length === 0 && !fields.capacity) {
    const cause = `The ${quote(model.type)} model says which tasks may run together and has no rates, but ${because}.`;
    const fix = 'Leave out "tick" and "start", and write sizes and times as plain numbers.';
    throw refusal('invalid-model', '/model/type', `${cause} ${fix}`);
  }
  const stated = model as unknown as Record<string, { capacity?: unknown }[] | undefined>;
  if (stated.capacity !== undefined) return;
  const refuse = (pointer: string, alternative = ''): never => {
    const cause = `${pointer} needs the field "capacity"${alternative}, since ${because}.`;
    throw refusal('invalid-request', `${pointer}/capacity`, `${cause} ${writeAs('rate')}`);
  };
  if (lists.every((name) => !stated[name])) refuse('/model');
  for (const name of lists) {
    const index = stated[name]?.findIndex(({ capacity }) => capacity === undefined) ?? -1;
    if (index >= 0) refuse(`/model/${name}/${index}`, fields.capacity && ', or /model one for all');
  }
}
