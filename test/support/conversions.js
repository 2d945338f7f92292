import { readFileSync } from 'node:fs';
import { convert } from '#dist/index.js';
import { refusalOf } from './check-answer.js';

export const example = (name) => readFileSync(new URL(`../../examples/${name}`, import.meta.url), 'utf8');

/** A conversion, with what the tests look at most. */
export async function read(file, settings) {
  const { instance, report } = await convert(file, settings);
  const { warnings = [] } = report;
  return {
    ...instance,
    instance,
    report,
    sizes: instance.jobs.flatMap(({ tasks }) => tasks.map(({ size }) => size)),
    releases: instance.jobs.map(({ release }) => release),
    codes: warnings.map(({ code }) => code),
    said: warnings.map(({ message }) => message).join('\n'),
  };
}

/** Each case is a file, the message that refuses it, and any settings. */
export async function checkRefusals(t, cases) {
  for (const [file, message, settings] of cases) {
    t.match((await refusalOf(() => convert(file, settings))).message, message);
  }
}
