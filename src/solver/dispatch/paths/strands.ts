import type { Problem } from '../../../models/problem.js';
import type { PathBook } from './path-book.js';

/** Strand s has the stretches from `first[s]` up to `first[s + 1]`, in the order of time, each with a top rate. */
export interface Limits extends Record<'start' | 'end' | 'rate', Float64Array> {
  readonly first: Int32Array;
}

/** A strand is a task on one of its paths. Task e has those from `first[e]` up to `first[e + 1]`. */
export interface Strands {
  readonly book: PathBook;
  readonly first: Int32Array;
  readonly path: Int32Array;
  /** What the strand adds to its task's key. With Infinity it is never used. */
  readonly setback: Float64Array;
  /** Where these are given, a strand runs only in its own, and the strands keep to the routing by themselves. */
  readonly limits?: Limits;
}

/** Every task on every path of its site, with no setback. */
export function allStrands({ taskCount, siteOf, size }: Problem, book: PathBook): Strands {
  const { ofSite } = book.paths;
  const first = new Int32Array(taskCount + 1);
  for (let task = 0; task < taskCount; task++) {
    const choices = size[task] > 0 ? ofSite.first[siteOf[task] + 1] - ofSite.first[siteOf[task]] : 0;
    first[task + 1] = first[task] + choices;
  }
  const path = new Int32Array(first[taskCount]);
  for (let task = 0; task < taskCount; task++) {
    const offset = ofSite.first[siteOf[task]] - first[task];
    for (let strand = first[task]; strand < first[task + 1]; strand++) {
      path[strand] = ofSite.items[offset + strand];
    }
  }
  return { book, first, path, setback: new Float64Array(path.length) };
}
