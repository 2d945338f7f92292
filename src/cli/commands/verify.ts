import type { Command } from 'commander';
import { parseJson } from '../../formats/json.js';
import { startsLikeJson } from '../../formats/text.js';
import { verify } from '../../operations/verify.js';
import { EXIT, UsageError } from '../exit.js';
import { instanceCommand, type Flags } from '../flags.js';
import { readBytes, readRequest } from '../input.js';
import { printable, printTable, printWarnings, writeJson } from '../output.js';
import { metricRows } from '../summary.js';

export function addVerify(program: Command): void {
  instanceCommand(program, 'verify', 'check a schedule against its instance', [])
    .argument(
      '[schedule]',
      'a JSON schedule, such as that of `schedule --json`, unless the first file has one',
    )
    .action(async (file: string | undefined, scheduleFile: string | undefined, flags: Flags) => {
      if (file === '-' && scheduleFile === '-') {
        throw new UsageError('Only one of the two files can be standard input.');
      }
      const request = await readRequest(file, flags);
      const answer = verify(
        scheduleFile ? { ...request, schedule: await readSchedule(scheduleFile) } : request,
      );
      printWarnings(answer);
      if (!answer.valid) process.exitCode = EXIT.no;
      if (flags.json) return writeJson(answer);
      console.log(`The schedule is ${answer.valid ? 'valid' : 'invalid'}.`);
      if (answer.metrics) printTable(metricRows(answer.metrics, answer.units), 'left');
      for (const { pointer, message } of answer.violations) console.log(printable(`${pointer}: ${message}`));
    });
}

async function readSchedule(path: string): Promise<unknown> {
  const bytes = await readBytes(path);
  if (startsLikeJson(bytes)) return parseJson(bytes);
  throw new UsageError(`The schedule in ${path} is not JSON. Make it with \`coflow schedule --json\`.`);
}
