import { quote } from '../../instance/errors.js';
import type { Link, Model, Warning } from '../../instance/types.js';
import type { Mentions } from './mentions.js';

export function* similarNames(mentions: Mentions): Generator<Warning> {
  const firstLike = new Map<string, string>();
  for (const [name, { pointer }] of mentions) {
    const folded = name.toLowerCase().replace(/[\s\u200B]/g, '');
    const first = firstLike.get(folded);
    if (first === undefined) firstLike.set(folded, name);
    else {
      const cause = `${quote(first)} and ${quote(name)} differ only in case or spaces, and count as two.`;
      yield { code: 'similar-names', message: `${cause} If they are one, spell them alike.`, pointer };
    }
  }
}

export function* deadEnds(model: Model, places: Mentions): Generator<Warning> {
  if (!('links' in model)) return;
  const isIdleHost = model.type === 'topology' ? hostTest(model.links) : () => false;
  for (const [index, link] of model.links.entries()) {
    for (const end of ['from', 'to'] as const) {
      if (places.get(String(link[end]))?.count !== 1 || isIdleHost(link, end)) continue;
      const cause = `The node ${quote(link[end])} is named by one link and by nothing else, so that link leads nowhere.`;
      const message = `${cause} Check its spelling, or add its other links.`;
      yield { code: 'dead-end', message, pointer: `/model/links/${index}/${end}` };
    }
  }
}

/** A cluster has hosts without work. They are told by a sibling: another leaf on the same node, with a link like theirs. */
function hostTest(links: readonly Link[]): (link: Link, end: 'from' | 'to') => boolean {
  const tally = (counts: Map<string, number>, key: string): unknown =>
    counts.set(key, (counts.get(key) ?? 0) + 1);
  const familyOf = (link: Link, end: 'from' | 'to'): string =>
    `${link.capacity} ${link[end === 'to' ? 'from' : 'to']}`;
  const [degree, leaves] = [new Map<string, number>(), new Map<string, number>()];
  for (const { from, to } of links) for (const node of [from, to]) tally(degree, String(node));
  for (const link of links) {
    for (const end of ['from', 'to'] as const) {
      if (degree.get(String(link[end])) === 1) tally(leaves, familyOf(link, end));
    }
  }
  return (link, end) => (leaves.get(familyOf(link, end)) ?? 0) > 1;
}
