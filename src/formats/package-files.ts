import { readFileSync } from 'node:fs';

const readJson = (path: string): unknown =>
  JSON.parse(readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8'));

export const { version: VERSION } = readJson('package.json') as { version: string };

export const readExample = (name: string): unknown => readJson(`examples/${name}.json`);
