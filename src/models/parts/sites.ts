/** Gives tasks with equal keys one site, and remembers the first value seen at each site. */
export function assignSites<Value>(
  values: readonly Value[],
  keyOf: (value: Value) => string | number,
): { siteOf: Int32Array; siteCount: number; sites: Value[] } {
  const siteOfKey = new Map<string | number, number>();
  const sites: Value[] = [];
  const siteOf = new Int32Array(values.length);
  values.forEach((value, task) => {
    const key = keyOf(value);
    let site = siteOfKey.get(key);
    if (site === undefined) siteOfKey.set(key, (site = sites.push(value) - 1));
    siteOf[task] = site;
  });
  return { siteOf, siteCount: sites.length, sites };
}
