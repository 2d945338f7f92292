// Writes schemas/ as a module, `#schemas`, so that the library reads no files and can itself be bundled.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

/** The definitions in one folder. Their names are unique, so a reference becomes `Name#`. */
function readFolder(folder) {
  const shorten = (key, value) => (key === '$ref' ? `${value.slice(value.lastIndexOf('/') + 1)}#` : value);
  const files = readdirSync(folder).filter((file) => file.endsWith('.json'));
  const definitions = files
    .sort()
    .map((file) => JSON.parse(readFileSync(`${folder}/${file}`, 'utf8'), shorten).$defs);
  return Object.assign({}, ...definitions);
}

const folders = { general: 'schemas', models: 'schemas/models', library: 'schemas/library' };
const lines = Object.entries(folders).map(
  ([name, folder]) => `export const ${name} = ${JSON.stringify(readFolder(folder))};\n`,
);
mkdirSync('dist', { recursive: true });
writeFileSync('dist/schemas.js', lines.join(''));
