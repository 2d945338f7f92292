import { readFileSync } from 'node:fs';
import { modelTypes } from '../instance/schemas.js';

const readJson = (path: string): unknown =>
  JSON.parse(readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8'));

export const { version: VERSION } = readJson('package.json') as { version: string };

export const readExample = (name: string): unknown => readJson(`examples/${name}.json`);

/** The example of each model, by type, with the plainest first. */
export function modelExamples(): Record<string, unknown> {
  const types = [...new Set(['partition', ...modelTypes])];
  return Object.fromEntries(types.map((type) => [type, readExample(type)]));
}
