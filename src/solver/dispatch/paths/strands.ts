import type { Problem } from '../../../models/problem.js';
import type { PathBook } from './path-book.js';

/** A strand is a task on one of its paths. Task e has those from `first[e]` up to `first[e + 1]`. */
export interface Strands {
  readonly book: PathBook;
  readonly first: Int32Array;
  readonly path: Int32Array;
  /** What the strand adds to its task's key. With Infinity it is never used. */
  readonly setback: Float64Array;
  /** By strand: it runs only from `start` up to `end`, at no more than `rate`. Then they keep to the routing by themselves. */
  readonly limits?: Record<'start' | 'end' | 'rate', Float64Array>;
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
