import { indices } from '../graph/arrays.js';
import { inTicks } from '../instance/physical.js';
import { scaleOf } from '../instance/scale.js';
import type { Instance, ScheduleAnswer } from '../instance/types.js';
import { activityOf } from '../schedule/activity.js';
import { barsOf, binsFor, binWork, JOB_COLOURS } from '../schedule/bars.js';
import { axisMarks } from './axis-marks.js';
import { count, figure, gapPercent, shorten } from './wording.js';

const WIDTH = 900;
const [LEFT, RIGHT, TOP, BOTTOM] = [150, 30, 58, 46];
const PLOT_WIDTH = WIDTH - LEFT - RIGHT;
const MOST_ROWS = 600;
const LONGEST_LABEL = 20;

const STYLE = `text{font:12px system-ui,sans-serif;fill:#1f2328}.title{font-size:15px;font-weight:600}
.page{fill:#fff}.grid{stroke:#d8dee4}.wait{stroke:#8c959f}
@media(prefers-color-scheme:dark){text{fill:#e6edf3}.page{fill:#0d1117}.grid{stroke:#30363d}}`;

/** Escapes markup, and replaces the characters that XML cannot hold at all. */
function escapeXml(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A row for each job, by completion: a line while it waits, and a bar while it runs. Past 600 jobs, a sample. */
export function ganttSvg(written: Instance, answer: ScheduleAnswer): string {
  const { request: instance } = inTicks(written);
  const scale = scaleOf(answer.units);
  const { jobs } = answer;
  const releaseOf = (job: number): number => instance.jobs[job].release ?? 0;
  const stride = Math.max(1, Math.ceil(jobs.length / MOST_ROWS));
  const shown = Array.from(indices(jobs.length))
    .sort((a, b) => jobs[a].completion - jobs[b].completion)
    .filter((_, place) => place % stride === 0);
  const rowOf = new Int32Array(jobs.length).fill(-1);
  shown.forEach((job, row) => (rowOf[job] = row));
  const { makespan } = answer.metrics;
  const bins = binsFor(Math.min(makespan, ...shown.map(releaseOf)), makespan, PLOT_WIDTH);
  const activity = activityOf(instance, jobs);

  const rowHeight = Math.max(1.5, Math.min(26, 800 / shown.length));
  const bottom = TOP + rowHeight * shown.length;
  const x = (time: number): number =>
    Number((LEFT + ((time - bins.from) / (bins.to - bins.from)) * PLOT_WIDTH).toFixed(2));
  const y = (row: number): number => Number((TOP + row * rowHeight).toFixed(2));

  const axis = scale.axis(bins.to - bins.from);
  const grid = axisMarks(bins.from, bins.to, axis, PLOT_WIDTH).map((mark) => {
    const at = x(mark / axis.tick);
    return (
      `<line class="grid" x1="${at}" x2="${at}" y1="${TOP}" y2="${bottom}"/>` +
      `<text x="${at}" y="${bottom + 16}" text-anchor="middle">${figure(mark)}</text>`
    );
  });
  const rows = shown.map((job, row) => {
    const label = shorten(String(jobs[job].id), LONGEST_LABEL);
    const middle = y(row + 0.5);
    const line = `<line class="wait" x1="${x(releaseOf(job))}" x2="${x(jobs[job].completion)}" y1="${middle}" y2="${middle}" stroke-width="${rowHeight < 6 ? 0.4 : 1}"/>`;
    const isLabelled = row % Math.ceil(13 / rowHeight) === 0;
    return isLabelled
      ? `${line}<text x="${LEFT - 8}" y="${middle + 4}" text-anchor="end">${escapeXml(label)}</text>`
      : line;
  });
  const bars = barsOf(binWork(activity, activity.job, rowOf, shown.length, bins).job, bins).map(
    ({ row, job, start, end }) => {
      const box = `x="${x(start)}" y="${y(row + 0.15)}" width="${(x(end) - x(start)).toFixed(2)}" height="${(0.7 * rowHeight).toFixed(2)}"`;
      const tip = `${jobs[job].id}: released at ${scale.time(releaseOf(job))}, complete at ${scale.time(jobs[job].completion)}`;
      return `<rect ${box} fill="${JOB_COLOURS[job % JOB_COLOURS.length]}"><title>${escapeXml(tip)}</title></rect>`;
    },
  );

  const title = `${count(jobs.length, 'job')} on the ${instance.model.type} model${stride > 1 ? `, one in ${stride} shown` : ''}`;
  const gap = gapPercent(answer.certificate.flowTimeRatio);
  const proof = answer.status === 'optimal' ? 'proved optimal' : `at most ${gap} above the optimum`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + BOTTOM}" viewBox="0 0 ${WIDTH} ${bottom + BOTTOM}" role="img">`,
    `<title>Gantt chart of ${title}</title><style>${STYLE}</style><rect class="page" width="100%" height="100%"/>`,
    `<text class="title" x="${LEFT}" y="24">${title}</text>`,
    `<text x="${LEFT}" y="43">Weighted flow time ${scale.time(answer.metrics.weightedFlowTime)}, ${proof}. A bar runs, a line waits.</text>`,
    ...grid,
    ...rows,
    ...bars,
    `<text x="${LEFT + PLOT_WIDTH / 2}" y="${bottom + 36}" text-anchor="middle">${escapeXml(axis.label)}</text>`,
    '</svg>\n',
  ].join('\n');
}
