import * as Plot from '@observablehq/plot';
import { figure } from '../../formats/wording.js';
import { JOB_COLOURS } from '../../schedule/bars.js';
import { drawInto } from './frame.js';

export interface Contender {
  readonly name: string;
  readonly cost: number;
  readonly flowTimes: number[];
}

const MOST_POINTS = 250;
/** Lines differ in more than colour. */
const DASHES = ['none', '6 3', '2 3', '9 3 2 3'];

const compact = (value: number): string => value.toLocaleString('en-US', { notation: 'compact' });

const coloursOf = (contenders: Contender[]): Plot.ScaleOptions => ({
  domain: contenders.map(({ name }) => name),
  range: JOB_COLOURS,
});

export function drawCosts(contenders: Contender[], bound: number): void {
  drawInto('costs', 'Cost of each algorithm against the lower bound', {
    height: 230,
    marginLeft: 100,
    marginTop: 24,
    marginRight: 16 + 7.5 * Math.max(...contenders.map(({ cost }) => figure(cost).length)),
    x: {
      label: null,
      ticks: 4,
      tickFormat: compact,
      domain: [0, Math.max(...contenders.map(({ cost }) => cost)) || 1],
    },
    y: {
      label: null,
      tickSize: 0,
      padding: 0.3,
      domain: contenders.toSorted((a, b) => a.cost - b.cost).map(({ name }) => name),
    },
    color: coloursOf(contenders),
    marks: [
      Plot.barX(contenders, { x: 'cost', y: 'name', fill: 'name' }),
      Plot.text(contenders, {
        x: 'cost',
        y: 'name',
        text: ({ cost }: Contender) => figure(cost),
        textAnchor: 'start',
        dx: 6,
      }),
      Plot.ruleX([bound], { strokeDasharray: '4 3', strokeWidth: 1.5 }),
      Plot.text([bound], {
        x: Plot.identity,
        frameAnchor: 'top',
        dy: -16,
        text: () => `lower bound ${figure(bound)}`,
      }),
    ],
  });
}

export function drawFlowTimes(contenders: Contender[]): void {
  const curves = contenders.map(({ name, flowTimes }) => {
    const sorted = Float64Array.from(flowTimes).sort();
    const count = Math.min(MOST_POINTS, sorted.length);
    return Array.from({ length: count > 0 ? count + 1 : 0 }, (_, i) => {
      const done = Math.round((i * sorted.length) / count);
      return { name, ticks: sorted[Math.max(0, done - 1)], share: done / sorted.length };
    });
  });
  const longest = Math.max(1, ...curves.flat().map(({ ticks }) => ticks));
  const powers = Array.from({ length: Math.floor(Math.log10(longest)) + 1 }, (_, i) => 10 ** i);
  const scale: Plot.ScaleOptions =
    longest > 300 ? { type: 'symlog', ticks: powers, tickFormat: compact } : { ticks: 6 };
  drawInto('flow-times', 'Distribution of flow times for each algorithm', {
    height: 200,
    marginBottom: 36,
    marginLeft: 46,
    x: { ...scale, domain: [0, longest], label: 'ticks' },
    y: { domain: [0, 1], ticks: 4, tickFormat: '.0%', label: null, grid: true },
    color: { ...coloursOf(contenders), legend: true },
    marks: curves
      .map((points, i) =>
        Plot.line(points, {
          x: 'ticks',
          y: 'share',
          stroke: 'name',
          curve: 'step-after',
          strokeWidth: 2,
          strokeDasharray: DASHES[i],
        }),
      )
      .reverse(),
  });
}
