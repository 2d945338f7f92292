import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { compile } from 'json-schema-to-typescript';
import { format, resolveConfig } from 'prettier';
import { apiSchemas, librarySchemas, QUANTITY_TYPE } from '../src/instance/schemas.js';

const target = fileURLToPath(new URL('../src/instance/types.ts', import.meta.url));

const definitions: unknown = JSON.parse(
  JSON.stringify({ ...apiSchemas, ...librarySchemas }),
  (key, value) => {
    // The types describe a request once its units are converted. `WithUnits` adds the text back.
    if (key === 'type' && String(value) === QUANTITY_TYPE) return 'integer';
    return key === '$ref' ? `#/$defs/${value.slice(0, -1)}` : value;
  },
);
const source = await compile({ type: 'object', $defs: definitions } as object, 'Root', {
  bannerComment: '// Generated from schemas/ by `npm run generate`.',
  unreachableDefinitions: true,
  additionalProperties: false,
  ignoreMinAndMaxItems: true,
});
const withoutRoot = source
  .replace(/export interface Root \{\}\n/, '')
  .replace(/ \*\n(?= \* This interface was referenced)/g, '')
  .replace(/ \* This interface was referenced by .*\n \* via the .*\n/g, '')
  .replace(/\/\*\*\n \*\/\n/g, '')
  .replace(/\/\*\*\n +\* (.*)\n +\*\//g, '/** $1 */');
writeFileSync(target, await format(withoutRoot, { ...(await resolveConfig(target)), filepath: target }));
