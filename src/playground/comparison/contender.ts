import type { ReplayRow, ScheduleAnswer } from '../../instance/types.js';
import type { Analysis } from '../analysis.js';
import { RIVALS, type Rival } from './rivals.js';

/** How one way of running the jobs turned out. */
export interface Contender {
  readonly name: string;
  /** Picks its colour and dashes, which stay the same whichever others are there. */
  readonly style: number;
  readonly cost: number;
  /** Where jobs have deadlines. */
  readonly metWeight?: number;
  readonly flowTimes: number[];
}

const flowTimesOf = ({ jobs }: Analysis, scheduled: { completion: number }[]): number[] =>
  jobs.flatMap(({ release, isInnerStage }, job) =>
    isInnerStage ? [] : [scheduled[job].completion - release],
  );

export const ownContender = (analysis: Analysis): Contender => ({
  name: 'this schedule',
  style: 0,
  cost: analysis.answer.metrics.weightedFlowTime,
  metWeight: analysis.answer.deadlines?.metWeight,
  flowTimes: flowTimesOf(analysis, analysis.jobs),
});

export const rivalContender = (
  analysis: Analysis,
  rival: Rival,
  answer: ReplayRow | ScheduleAnswer,
): Contender => ({
  name: rival.label,
  style: 1 + RIVALS.indexOf(rival),
  metWeight: answer.deadlines?.metWeight,
  ...('policy' in answer
    ? { cost: answer.weightedFlowTime, flowTimes: answer.flowTimes }
    : { cost: answer.metrics.weightedFlowTime, flowTimes: flowTimesOf(analysis, answer.jobs) }),
});
