import type { DefinedError, ErrorObject } from 'ajv';
import { quote } from './errors.js';
import { QUANTITY_TYPE } from './schemas.js';
import type { Fault } from './types.js';

const TYPE_NAMES: Record<string, string> = {
  integer: 'a whole number',
  number: 'a finite number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
};

const FORMS: Record<string, string | undefined> = {
  '/tick': 'a duration such as "1 ms"',
  '/start': 'an RFC 3339 time such as "2030-01-31T09:30:00Z"',
};

const childPointer = (pointer: string, key: string): string =>
  `${pointer}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;

function describe(value: unknown): string {
  if (typeof value === 'string') return `the text ${quote(value)}`;
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

function unknownField(pointer: string, field: string, known: string[]): Fault {
  const fix = `Remove it or use one of: ${known.join(', ')}`;
  return { pointer: childPointer(pointer, field), message: `Unknown field ${quote(field)}. ${fix}.` };
}

/** Turns an error of a verbose Ajv into a pointer and a sentence with the cause and the fix. */
export function explainSchemaError(found: ErrorObject): Fault {
  const error = found as DefinedError;
  const pointer = error.instancePath;
  const subject = pointer || 'The request';
  const known = Object.keys((error.parentSchema?.properties ?? {}) as object);
  switch (error.keyword) {
    case 'additionalProperties':
      return unknownField(pointer, error.params.additionalProperty, known);
    case 'required': {
      const { missingProperty } = error.params;
      const stray = Object.keys(error.data as object).find((field) => !known.includes(field));
      const isBareAnswer = missingProperty === 'tasks' && known.includes('completion');
      const add = isBareAnswer ? 'Solve with detail "segments" to get it' : 'Add it';
      const hint = stray === undefined ? add : `It has the unknown field ${quote(stray)} instead`;
      const message = `${subject} needs the field "${missingProperty}". ${hint}.`;
      return { pointer: childPointer(pointer, missingProperty), message };
    }
    case 'type': {
      const types = String(error.params.type).split(',');
      const names = types.map((type) => TYPE_NAMES[type]).join(' or ');
      const expected = String(types) === QUANTITY_TYPE ? `${names} with a unit` : (FORMS[pointer] ?? names);
      const fix =
        typeof error.data === 'number' && types[0] === 'integer' ? ' Use a finer unit or tick.' : '';
      return { pointer, message: `${subject} must be ${expected}, not ${describe(error.data)}.${fix}` };
    }
    case 'enum': {
      const allowed = error.params.allowedValues.join(', ');
      return { pointer, message: `${subject} cannot be ${describe(error.data)}. Use one of: ${allowed}.` };
    }
    default:
      return { pointer, message: `${subject} ${error.message?.replace('NOT', 'not')}.` };
  }
}
