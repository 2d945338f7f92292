import { compareOnTime, figure } from '../formats/wording.js';
import type { Contender } from './charts/comparison.js';

/** How our schedule does against the usual rules, the first of which is `fifo`. Weight on time counts before cost. */
export function verdictOn([ours, fifo, ...others]: Contender[]): { headline: string; note: string } {
  const saving = ({ cost }: Contender): string => {
    const percent = cost > 0 ? 100 * (1 - ours.cost / cost) : 0;
    return percent === 0 ? 'the same' : `${Math.abs(percent).toFixed(1)}% ${percent > 0 ? 'less' : 'more'}`;
  };
  const lead = (rule: Contender): number => compareOnTime(ours.metWeight, rule.metWeight);
  const onTime = (rule: Contender): string => `${lead(rule) > 0 ? 'more' : 'less'} on time`;
  const trade = (rule: Contender): string =>
    `weight ${figure(ours.metWeight ?? 0)} against ${figure(rule.metWeight ?? 0)}, at ${saving(rule)} cost`;

  const rest = others
    .map(
      (rule) =>
        `${rule.name}: ${lead(rule) === 0 ? saving(rule) : `${onTime(rule)}, at ${saving(rule)} cost`}`,
    )
    .join('; ');
  const [headline, note] =
    lead(fifo) === 0
      ? [saving(fifo), `cost ${fifo.cost === ours.cost ? 'as' : 'than'} first come, first served.`]
      : [onTime(fifo), `than first come, first served: ${trade(fifo)}.`];
  return {
    headline: headline[0].toUpperCase() + headline.slice(1),
    note: rest ? `${note} Against ${rest}.` : note,
  };
}
