import { indices } from '../../graph/arrays.js';
import type { IndependentSet } from '../../graph/independent-set.js';
import type { Bottleneck, Fabric } from '../model.js';

/** The fabric of a matroid that is known only by its independent sets. Each element is a site. */
export function oracleFabric(siteOf: Int32Array, siteCount: number, emptySet: () => IndependentSet): Fabric {
  const sites = indices(siteCount);
  const set = emptySet();
  const bottlenecks: Bottleneck[] = Array.from(sites, (site) => ({
    sites: [site],
    capacity: set.spans(site) ? 0 : 1,
  }));
  let rank = 0;
  for (const site of sites) {
    if (set.spans(site)) continue;
    set.add(site);
    rank++;
  }
  bottlenecks.push({ sites, capacity: rank });
  return {
    siteOf,
    siteCount,
    bottlenecks,
    bottlenecksAreComplete: false,
    structure: { kind: 'oracle', emptySet },
  };
}
