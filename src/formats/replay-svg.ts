import { largest, smallest } from '../graph/arrays.js';
import { scaleOf } from '../instance/scale.js';
import type { ReplayAnswer, ReplayRow } from '../instance/types.js';
import { JOB_COLOURS } from '../schedule/bars.js';
import { escapeXml, svgPage, WIDTH } from './svg.js';

const [LEFT, RIGHT, TOP, BOTTOM] = [70, WIDTH - 50, 64, 384];
const LINE_HEIGHT = 19;
/** Curves often lie on each other, and not everyone tells colours apart. */
const DASHES = ['none', '8 5', '2 4', '12 4 2 4', 'none'];
const MOST_MARKS = 9;

/** For each policy, the share of the jobs that are done within each flow time, on a logarithmic axis. */
export function replaySvg({ rows, units }: ReplayAnswer): string {
  const { time } = scaleOf(units);
  const unit = units?.tickSeconds ?? 1;
  const sorted = rows.map(({ flowTimes }) => flowTimes);
  const powerOf = (ticks: number): number => Math.log10(ticks * unit);
  const longest = largest(sorted.map(largest)) || 1;
  const shortest = Math.min(longest, smallest(sorted.map((times) => times.find(Boolean) ?? Infinity)));
  const low = Math.floor(powerOf(shortest));
  const high = Math.max(low + 1, Math.ceil(powerOf(longest)));
  const x = (power: number): number =>
    Math.round(LEFT + (RIGHT - LEFT) * Math.max(0, (power - low) / (high - low)));
  const y = (share: number): number => Number((BOTTOM - share * (BOTTOM - TOP)).toFixed(1));

  const grid = [0, 0.25, 0.5, 0.75, 1].map(
    (share) =>
      `<line class="grid" x1="${LEFT}" x2="${RIGHT}" y1="${y(share)}" y2="${y(share)}"/>` +
      `<text x="${LEFT - 8}" y="${y(share) + 4}" text-anchor="end">${100 * share}%</text>`,
  );
  for (let power = low; power <= high; power += Math.ceil((high - low) / MOST_MARKS)) {
    grid.push(
      `<line class="grid" x1="${x(power)}" x2="${x(power)}" y1="${TOP}" y2="${BOTTOM}"/>` +
        `<text x="${x(power)}" y="${BOTTOM + 16}" text-anchor="middle">${escapeXml(time(10 ** power / unit))}</text>`,
    );
  }
  const captionOf = ({ policy, meanFlowTime, medianFlowTime, p95FlowTime }: ReplayRow): string =>
    `${policy}: mean ${time(meanFlowTime)}, median ${time(medianFlowTime)}, 95th percentile ${time(p95FlowTime)}`;
  const curves = rows.map((row, index) => {
    // One step for each pixel, however many jobs there are.
    const steps = new Map(
      Array.from(sorted[index], (ticks, done) => [x(powerOf(ticks)), y((done + 1) / sorted[index].length)]),
    );
    const curve = `M${LEFT} ${BOTTOM}${Array.from(steps, ([right, up]) => `H${right}V${up}`).join('')}H${RIGHT}`;
    const keyAt = BOTTOM + 60 + LINE_HEIGHT * index;
    const pen = `fill="none" stroke="${JOB_COLOURS[index]}" stroke-width="2" stroke-dasharray="${DASHES[index]}"`;
    return `<path ${pen} d="${curve}M${LEFT} ${keyAt - 4}h40"/><text x="${LEFT + 48}" y="${keyAt}">${escapeXml(captionOf(row))}</text>`;
  });
  const title = 'Flow times under each policy';
  return svgPage(title, BOTTOM + 60 + LINE_HEIGHT * rows.length, '', [
    `<text class="title" x="${LEFT}" y="24">${title}</text>`,
    `<text x="${LEFT}" y="43">The share of the jobs that are done within a time of their release. Higher is better.</text>`,
    ...grid,
    ...curves,
    `<text x="${(LEFT + RIGHT) / 2}" y="${BOTTOM + 36}" text-anchor="middle">flow time${units ? '' : ' in ticks'}</text>`,
  ]);
}
