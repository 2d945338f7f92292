import { figure, scaleOf } from '../instance/scale.js';
import type { ConversionReport, Progress } from '../instance/types.js';

export { figure };

export const count = (value: number, noun: string): string =>
  `${figure(value)} ${noun}${value === 1 ? '' : 's'}`;

/** How far a ratio is above 1. It is rounded up, since it is a promise. */
export const gapPercent = (ratio: number): string =>
  `${(Math.ceil(1e4 * (ratio - 1) - 1e-6) / 100 + 0).toFixed(2)}%`;

/** Cuts from the middle, since names tend to differ at their ends. */
export function shorten(text: string, longest: number): string {
  const letters = [...text];
  if (letters.length <= longest) return text;
  const head = Math.floor(longest / 2);
  return `${letters.slice(0, head).join('')}…${letters.slice(letters.length - (longest - head - 1)).join('')}`;
}

export function describeConversion(report: ConversionReport): string {
  const { format, jobs, tasks, tickMs, roundedSizes, addedUnits, roundedReleases } = report;
  return [
    `Read ${count(jobs, 'job')} and ${count(tasks, 'task')} as ${format}.`,
    tickMs !== undefined && `A tick is ${tickMs} ms.`,
    roundedSizes > 0 &&
      `Rounded up ${count(roundedSizes, 'size')}, adding ${count(addedUnits, 'unit')}; a smaller unit rounds less.`,
    roundedReleases > 0 && `Rounded up ${count(roundedReleases, 'release')} to whole ticks.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function describeProgress({
  weightedFlowTime,
  flowTimeLowerBound,
  flowTimeRatio,
  units,
}: Progress): string {
  const { time } = scaleOf(units);
  return `flow time ${time(weightedFlowTime)}, bound ${time(flowTimeLowerBound)}, gap ${gapPercent(flowTimeRatio)}`;
}
