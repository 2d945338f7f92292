import type { Name, Resource as Listed } from '../../instance/types.js';
import type { Resource } from '../model.js';

/** For the verifier: finds the one Resource of each name. One that states no capacity has `usual`. */
export function resourcesByName(
  kind: string,
  list: readonly Listed[] = [],
  usual = 1,
): (name: Name) => Resource {
  const resources = new Map<string, Resource>();
  const create = (name: Name, capacity = usual): Resource => {
    const resource = { kind, names: [name], capacity };
    resources.set(String(name), resource);
    return resource;
  };
  for (const { id, capacity } of list) create(id, capacity);
  return (name) => resources.get(String(name)) ?? create(name);
}

export const isAmong = (name: Name | undefined, names: readonly Name[]): boolean =>
  name !== undefined &&
  names.some((other) => other === name || (typeof other !== typeof name && String(other) === String(name)));
