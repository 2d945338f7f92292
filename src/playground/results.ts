import { count, figure, gapPercent } from '../formats/wording.js';
import { scaleOf } from '../instance/scale.js';
import type { ScheduleAnswer } from '../instance/types.js';
import type { Analysis } from './analysis.js';
import { drawCosts, drawFlowTimes, type Contender } from './charts/comparison.js';
import { drawLimits } from './charts/limits.js';
import { Timeline } from './charts/timeline.js';
import { byId, create, setText } from './dom.js';
import { Focus } from './focus.js';
import type { Point } from './map/layout.js';
import { MapPanel } from './map/map-panel.js';

const JOBS_LISTED = 200;

/** The right-hand side of the page. */
export class Results {
  private readonly focus = new Focus();
  private readonly map = new MapPanel(this.focus);
  private readonly timeline = new Timeline(this.focus);
  private analysis?: Analysis;
  private contenders: Contender[] = [];
  private bound = 0;

  constructor() {
    let width = 0;
    new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width !== width) requestAnimationFrame(() => this.draw());
      width = contentRect.width;
    }).observe(byId('results'));
  }

  /** Dims what is shown, since it belongs to an earlier input. */
  markStale(): void {
    byId('results').classList.add('stale');
  }

  show(analysis: Analysis, mapLayout: Point[]): void {
    const { answer, jobs, firstRelease } = (this.analysis = analysis);
    const { time } = scaleOf(answer.units);
    const flowTimes = jobs.map(({ completion, release }) => completion - release);
    this.contenders = [{ name: 'this schedule', cost: answer.metrics.weightedFlowTime, flowTimes }];
    this.bound = answer.certificate.flowTimeLowerBound;
    byId('results').hidden = false;
    byId('results').classList.remove('stale');

    const isOptimal = answer.status === 'optimal';
    setText('gap', isOptimal ? 'Optimal' : `Within ${gapPercent(answer.certificate.flowTimeRatio)}`);
    setText(
      'gap-note',
      `${isOptimal ? 'Proved:' : 'of the optimum, proved:'} no schedule costs less than ${time(this.bound)}.`,
    );
    setText('cost', time(answer.metrics.weightedFlowTime));
    setText(
      'cost-note',
      `weighted flow time, for ${count(jobs.length, 'job')}. Found by ${answer.algorithm} in ${figure(answer.stats.elapsedMs)} ms.`,
    );
    setText('gain', '…');
    setText('gain-note', 'Not yet compared with the usual rules.');
    const listed = jobs
      .filter(({ priority }) => priority < JOBS_LISTED)
      .sort((a, b) => a.priority - b.priority);
    byId('completes-at').hidden = answer.units?.start === undefined;
    byId('job-rows').replaceChildren(
      ...listed.map(({ id, priority, weight, release, completion, completesAt }) =>
        create(
          'tr',
          {},
          [
            id,
            figure(priority),
            figure(weight),
            time(release),
            time(completion),
            ...(completesAt ? [completesAt] : []),
          ].map((textContent) => create('td', { textContent })),
        ),
      ),
    );
    this.timeline.show(analysis);
    this.map.show(analysis, mapLayout);
    this.focus.update({ moment: firstRelease, chosenJob: undefined, pointedJob: undefined });
    this.draw();
  }

  addBaseline({ algorithm, metrics, jobs }: ScheduleAnswer): void {
    const flowTimes = this.analysis?.jobs.map(({ release }, job) => jobs[job].completion - release) ?? [];
    this.contenders.push({ name: algorithm, cost: metrics.weightedFlowTime, flowTimes });
    const [ours, ...rules] = this.contenders;
    const saving = ({ cost }: Contender): string => {
      const percent = cost > 0 ? 100 * (1 - ours.cost / cost) : 0;
      return percent === 0 ? 'the same' : `${Math.abs(percent).toFixed(1)}% ${percent > 0 ? 'less' : 'more'}`;
    };
    const [first, ...others] = rules;
    setText('gain', saving(first).replace('the', 'The'));
    const rest = others.map((rule) => `${rule.name}: ${saving(rule)}`).join('; ');
    setText(
      'gain-note',
      `cost ${first.cost === ours.cost ? 'as' : 'than'} first come, first served.${rest && ` Against ${rest}.`}`,
    );
    this.drawComparison();
  }

  private draw(): void {
    if (!this.analysis) return;
    this.map.draw();
    this.timeline.draw();
    drawLimits(this.analysis);
    this.drawComparison();
  }

  private drawComparison(): void {
    const units = this.analysis?.answer.units;
    // These are lengths of time, which count from no start.
    const scale = scaleOf(units && { tickSeconds: units.tickSeconds });
    drawCosts(this.contenders, this.bound, scale);
    drawFlowTimes(this.contenders, scale);
  }
}
