import type { Command } from 'commander';
import { addFlags, givenFor, type Flags } from '../flags.js';
import { convertAndTell, readBytes } from '../input.js';
import { writeJson } from '../output.js';

export function addConvert(program: Command): void {
  const command = program
    .command('convert')
    .description('print a trace or a CSV file of flows as a JSON instance')
    .argument('[file]', 'standard input if it is left out or "-"')
    .option('--json', 'accepted as for the other commands; the output is always JSON');
  addFlags(command, 'ConvertSettings').action(async (file: string | undefined, flags: Flags) => {
    await writeJson(await convertAndTell(await readBytes(file), givenFor('ConvertSettings', flags)));
  });
}
