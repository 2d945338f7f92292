import type { Activity } from './activity.js';

/** The ticks from `from` up to `to`, cut into `count` equal bins. */
export interface Bins {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** A stretch of one row of a chart in which one job does the most work. */
export interface Bar {
  readonly row: number;
  readonly job: number;
  readonly start: number;
  end: number;
}

/** At most `most` bins, each a whole number of ticks, so that a short schedule is drawn exactly. */
export function binsFor(from: number, to: number, most: number): Bins {
  const ticks = Math.max(1, Math.ceil((to - from) / most));
  const count = Math.max(1, Math.ceil((to - from) / ticks));
  return { from, to: from + count * ticks, count };
}

/**
 * Sums the activity into a grid of rows and bins, at `row * count + bin`: the work there, and the job with
 * the most of it by a running majority vote. `rowOf` is by `owners` value, and −1 for rows left out.
 */
export function binWork(
  activity: Activity,
  owners: Int32Array,
  rowOf: Int32Array,
  rowCount: number,
  { from, to, count }: Bins,
): { work: Float64Array; job: Int32Array } {
  const { start, end, rate } = activity;
  const ticks = (to - from) / count;
  const work = new Float64Array(rowCount * count);
  const lead = new Float64Array(work.length);
  const job = new Int32Array(work.length).fill(-1);
  for (let i = 0; i < owners.length; i++) {
    const row = rowOf[owners[i]];
    if (row < 0 || end[i] <= from || start[i] >= to) continue;
    for (
      let bin = Math.max(0, Math.floor((start[i] - from) / ticks));
      bin < count && from + bin * ticks < end[i];
      bin++
    ) {
      const amount =
        rate[i] * (Math.min(end[i], from + (bin + 1) * ticks) - Math.max(start[i], from + bin * ticks));
      const cell = row * count + bin;
      work[cell] += amount;
      lead[cell] += job[cell] === activity.job[i] ? amount : -amount;
      if (lead[cell] < 0) [job[cell], lead[cell]] = [activity.job[i], -lead[cell]];
    }
  }
  return { work, job };
}

/** Joins neighbouring bins that belong to one job, so that a chart never needs more bars than it has bins. */
export function barsOf(jobOfCell: Int32Array, { from, to, count }: Bins): Bar[] {
  const ticks = (to - from) / count;
  const bars: Bar[] = [];
  jobOfCell.forEach((job, cell) => {
    if (job < 0) return;
    const start = from + (cell % count) * ticks;
    if (cell % count > 0 && jobOfCell[cell - 1] === job) bars[bars.length - 1].end = start + ticks;
    else bars.push({ row: Math.floor(cell / count), job, start, end: start + ticks });
  });
  return bars;
}

/** Okabe and Ito's colours, which stay apart under colour blindness, without their black. */
export const JOB_COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#c9b800'];
