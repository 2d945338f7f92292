import {
  count,
  describeMet,
  describeMetWeight,
  figure,
  gapPercent,
  mayMeetMore,
} from '../formats/wording.js';
import { scaleOf } from '../instance/scale.js';
import type { ScheduleAnswer } from '../instance/types.js';
import type { Analysis } from './analysis.js';
import { drawCosts, drawFlowTimes, type Contender } from './charts/comparison.js';
import { drawLimits } from './charts/limits.js';
import { Timeline } from './charts/timeline.js';
import { byId, setText } from './dom.js';
import { Focus } from './focus.js';
import type { Point } from './map/layout.js';
import { MapPanel } from './map/map-panel.js';
import { listJobs, listLateJobs } from './tables.js';
import { verdictOn } from './verdict.js';

type Outcome = Pick<ScheduleAnswer, 'metrics' | 'deadlines'> & { jobs: { completion: number }[] };

function contenderOf(name: string, analysis: Analysis, { metrics, deadlines, jobs }: Outcome): Contender {
  const flowTimes = analysis.jobs.flatMap(({ release, isInnerStage }, job) =>
    isInnerStage ? [] : [jobs[job].completion - release],
  );
  return { name, cost: metrics.weightedFlowTime, metWeight: deadlines?.metWeight, flowTimes };
}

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

  hide(): void {
    byId('results').hidden = true;
    this.analysis = undefined;
  }

  show(analysis: Analysis, mapLayout: Point[]): void {
    const { answer, jobs, firstRelease } = (this.analysis = analysis);
    const { time } = scaleOf(answer.units);
    this.contenders = [contenderOf('this schedule', analysis, { ...answer, jobs })];
    this.bound = answer.certificate.flowTimeLowerBound;
    byId('results').hidden = false;
    byId('results').classList.remove('stale');

    const { deadlines } = answer;
    const isOptimal = answer.status === 'optimal';
    // A stop that comes as the search ends cuts nothing short.
    byId('stopped').hidden = isOptimal || answer.stats.stoppedBy !== 'request';
    const best = mayMeetMore(deadlines) ? 'in cost alone' : 'of the optimum';
    const rivals = deadlines ? 'no schedule with as much weight on time' : 'no schedule';
    setText('gap', isOptimal ? 'Optimal' : `Within ${gapPercent(answer.certificate.flowTimeRatio)}`);
    setText(
      'gap-note',
      `${isOptimal ? 'Proved:' : `${best}, proved:`} ${rivals} costs less than ${time(this.bound)}.`,
    );
    byId('deadlines-card').hidden = byId('costs-note').hidden = !deadlines;
    if (deadlines) {
      setText('met', `${describeMet(deadlines)} on time`);
      setText('met-note', `Their weight is ${describeMetWeight(deadlines)}.`);
    }
    byId('flow-times-note').hidden = !jobs.some(({ isInnerStage }) => isInnerStage);
    setText('cost', time(answer.metrics.weightedFlowTime));
    setText(
      'cost-note',
      `weighted flow time, for ${count(jobs.length, 'job')}. Found by ${answer.algorithm} in ${figure(answer.stats.elapsedMs)} ms.`,
    );
    setText('gain', '…');
    setText('gain-note', 'Not yet compared with the usual rules.');
    listJobs(analysis);
    listLateJobs(analysis);
    this.timeline.show(analysis);
    this.map.show(analysis, mapLayout);
    this.focus.update({ moment: firstRelease, chosenJob: undefined, pointedJob: undefined });
    this.draw();
  }

  addBaseline(baseline: ScheduleAnswer): void {
    if (!this.analysis) return;
    this.contenders.push(contenderOf(baseline.algorithm, this.analysis, baseline));
    const { headline, note } = verdictOn(this.contenders);
    setText('gain', headline);
    setText('gain-note', note);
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
