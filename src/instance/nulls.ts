/** No request has a field that lies deeper. */
const MOST_DEPTH = 9;

/**
 * The request without its fields that are `null`, which stands for absent. What holds none is shared, and nothing is
 * changed. A field that is not `isKnown` stays, to be refused.
 */
export function withoutNulls<Value>(request: Value, isKnown: (field: string) => boolean = () => true): Value {
  const clean = (value: unknown, depth: number): unknown => {
    if (typeof value !== 'object' || value === null || depth > MOST_DEPTH) return value;
    if (Array.isArray(value)) {
      const items = value.map((item) => clean(item, depth + 1));
      return items.every((item, index) => item === value[index]) ? value : items;
    }
    const fields = value as Record<string, unknown>;
    let changes: Map<string, unknown> | undefined;
    for (const field in fields) {
      const item = fields[field] === null && isKnown(field) ? undefined : clean(fields[field], depth + 1);
      if (!Object.is(item, fields[field])) (changes ??= new Map()).set(field, item);
    }
    if (!changes) return value;
    const entries = new Map([...Object.entries(fields), ...changes]);
    return Object.fromEntries([...entries].filter(([, item]) => item !== undefined));
  };
  return clean(request, 0) as Value;
}
