import { largest } from '../../graph/arrays.js';
import { membersOf } from '../../graph/groups.js';
import type { Problem } from '../../models/problem.js';
import type { Budget } from '../limits/budget.js';
import type { PathBook } from '../dispatch/paths/path-book.js';
import type { Constraint, Program, ProgramSolver } from '../lp/program.js';
import type { Timeline } from './timeline.js';

/** Below these, a piece's share of its task and a job's shortfall are only the solver's tolerance. */
const NOISE = 1e-9;
const SHORT = 1e-6;
/** Leaving out a job costs this many times the most that all times together can. */
const SHORTFALL_COST = 10;

/** So much of a task goes along one path, within one interval. */
export interface Piece {
  readonly task: number;
  readonly path: number;
  readonly interval: number;
  amount: number;
}

export interface Sharing {
  readonly pieces: Piece[];
  /** No schedule on these paths that keeps the sequence and the due times costs less. It needs all jobs to be due. */
  readonly leastCost: number;
}

/**
 * Keeps the sequence of the events, and finds their cheapest times and the amounts that fit between them, at any
 * fractional rates. `pathsOf` is by task, and `due` by job. Where no times keep those, the least weight falls short.
 */
export function shareOut(
  problem: Problem,
  book: PathBook,
  pathsOf: readonly number[][],
  timeline: Timeline,
  due: Float64Array,
  solve: ProgramSolver,
  budget: Budget,
): Sharing | undefined {
  const { size, weight, release, maxRate, jobOf } = problem;
  const { capacity } = book.structure;
  const { times, ready, done } = timeline;
  // The variables are the events' times, in this unit and from the first; each job's shortfall; and shares of the tasks.
  const unit = (times[times.length - 1] - times[0]) / times.length;
  const program = eventProgram(problem, timeline, due, unit);
  const firstPiece = program.cost.length;
  const pieces: Piece[] = [];
  const rows = new Map<number, Constraint>();
  const load = (limit: number, interval: number, ticks: number): void => {
    const key = limit * times.length + interval;
    const row = rows.get(key) ?? {
      indices: [interval, interval + 1],
      values: [1, -1],
      lower: -Infinity,
      upper: 0,
    };
    rows.set(key, row);
    row.indices.push(program.cost.length);
    row.values.push(ticks / unit);
  };
  pathsOf.forEach((paths, task) => {
    const whole: Constraint = { indices: [times.length + jobOf[task]], values: [1], lower: 1, upper: 1 };
    for (const path of paths) {
      for (let interval = ready[jobOf[task]]; interval < done[jobOf[task]]; interval++) {
        for (const resource of book.resourcesOf(path)) {
          load(resource, interval, size[task] / capacity[resource]);
        }
        if (maxRate[task] < Infinity) load(capacity.length + task, interval, size[task] / maxRate[task]);
        whole.indices.push(program.cost.push(0) - 1);
        whole.values.push(1);
        program.lower.push(0);
        program.upper.push(1);
        pieces.push({ task, path, interval, amount: 0 });
      }
    }
    if (whole.indices.length > 1) program.constraints.push(whole);
  });
  const { values, bound } = solve(
    { ...program, constraints: [...program.constraints, ...rows.values()] },
    budget,
  );
  if (!values) return undefined;
  pieces.forEach((piece, i) => (piece.amount = Math.max(0, values[firstPiece + i]) * size[piece.task]));
  const head = timeline.jobs.reduce((all, job) => all + weight[job] * (release[job] - times[0]), 0);
  return {
    pieces: inWholeUnits(pieces, size, (task) => values[times.length + jobOf[task]] < SHORT),
    // The margin is for the rounding of the coefficients.
    leastCost: bound * unit * largest(weight) * (1 - NOISE) - head * (1 + NOISE),
  };
}

/** The events in their sequence, each job ready after what it waits for and done when it is due. */
function eventProgram(
  { release, weight, stages }: Problem,
  { jobs, times, ready, done }: Timeline,
  due: Float64Array,
  unit: number,
): Program {
  const byEvent = (value: number): number[] => Array.from(times, () => value);
  const program: Program = {
    cost: byEvent(0),
    lower: byEvent(0),
    upper: byEvent(Infinity),
    constraints: [],
    isIntegral: false,
  };
  const follow = (before: number, after: number, ticks: number): void =>
    void program.constraints.push({
      indices: [before, after],
      values: [-1, 1],
      lower: ticks / unit,
      upper: Infinity,
    });
  for (let event = 1; event < times.length; event++) follow(event - 1, event, 0);
  const heaviest = largest(weight) || Number.MIN_VALUE;
  for (const each of weight) {
    program.cost.push(SHORTFALL_COST * times.length * jobs.length * Math.max(each / heaviest, SHORT));
    program.lower.push(0);
    program.upper.push(0);
  }
  for (const job of jobs) {
    const time = release[job];
    if (due[job] < Infinity) program.upper[times.length + job] = 1;
    const delay = stages?.delay[job] ?? 0;
    program.cost[done[job]] += weight[job] / heaviest;
    program.lower[ready[job]] = Math.max(program.lower[ready[job]], (time + delay - times[0]) / unit);
    program.upper[done[job]] = Math.min(program.upper[done[job]], (due[job] - times[0]) / unit);
    for (const other of stages && delay > 0 ? membersOf(stages.before, job) : []) {
      follow(done[other], ready[job], delay);
    }
  }
  for (let event = times.length - 2; event >= 0; event--) {
    if (program.upper[event] === Infinity) {
      program.upper[event] = Math.max(program.lower[event], program.upper[event + 1]);
    }
  }
  return program;
}

/** Rounds the running total of each task, whose pieces lie together, so that they add up to its size if they are all of it. */
function inWholeUnits(pieces: Piece[], size: Float64Array, isAll: (task: number) => boolean): Piece[] {
  const used = pieces.filter(({ task, amount }) => amount > NOISE * size[task]);
  let [exact, whole] = [0, 0];
  used.forEach((piece, i) => {
    const isLast = used[i + 1]?.task !== piece.task;
    exact += piece.amount;
    piece.amount =
      (isLast && isAll(piece.task) ? size[piece.task] : Math.min(size[piece.task], Math.round(exact))) -
      whole;
    [exact, whole] = isLast ? [0, 0] : [exact, whole + piece.amount];
  });
  return used.filter(({ amount }) => amount > 0);
}
