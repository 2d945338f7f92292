import { distinctSorted, firstAtLeast, indices } from '../graph/arrays.js';
import type { ProposedSegment } from '../instance/types.js';
import type { TaskStack } from '../models/model.js';

/**
 * Reports the segments that join a dependent set, until `onFault` returns false. Time is halved again and
 * again, and a task is stacked for each whole half that it covers: a logarithmic number of times.
 */
export function findDependence<Task>(
  segments: readonly ProposedSegment[],
  tasks: readonly Task[],
  stack: TaskStack<Task>,
  onFault: (segment: ProposedSegment, message: string) => boolean,
): void {
  // Whatever runs together does so at the start of one of them.
  const ticks = distinctSorted(segments.map(({ start }) => start));
  const first = Int32Array.from(segments, ({ start }) => firstAtLeast(ticks, start));
  const after = Int32Array.from(segments, ({ end }) => firstAtLeast(ticks, end));
  let goesOn = true;

  const check = (from: number, to: number, overlapping: number[]): void => {
    const partial: number[] = [];
    let stacked = 0;
    for (const index of overlapping) {
      if (first[index] > from || after[index] < to) partial.push(index);
      else if (segments[index].rate === 1 && stack.push(tasks[index])) stacked++;
      else goesOn &&= onFault(segments[index], `In tick ${ticks[from]}, ${causeOf(segments[index])}`);
    }
    const middle = (from + to) >> 1;
    if (goesOn && partial.length > 0) {
      check(
        from,
        middle,
        partial.filter((index) => first[index] < middle),
      );
      check(
        middle,
        to,
        partial.filter((index) => after[index] > middle),
      );
    }
    while (stacked-- > 0) stack.pop();
  };
  check(0, ticks.length, Array.from(indices(segments.length)));
}

const causeOf = ({ rate }: ProposedSegment): string =>
  rate > 1
    ? 'a task runs above rate 1, and two copies of it are dependent.'
    : 'the tasks that run together are not independent.';
