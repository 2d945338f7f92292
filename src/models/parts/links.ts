import { quote } from '../../instance/errors.js';
import type { Link, Name } from '../../instance/types.js';
import type { Resource } from '../model.js';

/** For the verifier: one Resource for each pair of nodes that links join. */
export function linkResources(links: readonly Link[]): Map<string, Map<string, Resource>> {
  const from = new Map<string, Map<string, Resource>>();
  const add = (tail: Name, head: Name, capacity = 1): void => {
    const to = from.get(String(tail)) ?? new Map<string, Resource>();
    const parallel = to.get(String(head))?.capacity ?? 0;
    from.set(
      String(tail),
      to.set(String(head), { kind: 'link', names: [tail, head], capacity: parallel + capacity }),
    );
  };
  for (const link of links) {
    add(link.from, link.to, link.capacity);
    if (link.duplex) add(link.to, link.from, link.capacity);
  }
  return from;
}

/** The links along a path, or a sentence on the one that is missing. */
export function followPath(
  links: ReturnType<typeof linkResources>,
  path: readonly Name[],
): Resource[] | string {
  const used: Resource[] = [];
  for (let i = 1; i < path.length; i++) {
    const link = links.get(String(path[i - 1]))?.get(String(path[i]));
    if (!link) return `There is no link from ${quote(path[i - 1])} to ${quote(path[i])}.`;
    used.push(link);
  }
  return used;
}

/** Judges each list once, since in the solver's schedules many segments share one. */
export function oncePerPath<Verdict>(judge: (path: Name[]) => Verdict): (path: Name[]) => Verdict {
  const verdicts = new Map<Name[], Verdict>();
  return (path) => {
    let verdict = verdicts.get(path);
    if (verdict === undefined) verdicts.set(path, (verdict = judge(path)));
    return verdict;
  };
}
