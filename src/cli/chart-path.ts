import { existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { UsageError } from './exit.js';

/** Before the solve, so that a slip such as `--svg jobs.json` costs neither its time nor the file. */
export function checkChartPath(path: string): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  const isChart = /\.svg$/i.test(path) || existing?.size === 0;
  if (path.startsWith('--') || existing?.isDirectory() || (existing && !isChart)) {
    throw new UsageError(
      `--svg would overwrite ${path}, or that is no file name. Give it one such as chart.svg.`,
    );
  }
  if (!existsSync(dirname(path))) {
    throw new UsageError(`There is no folder ${dirname(path)} for the chart. Create it.`);
  }
}
