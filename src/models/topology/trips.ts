import { quote, refusal } from '../../instance/errors.js';
import type { TaskList } from '../../instance/jobs.js';
import { enforceLimit, LIMITS } from '../../instance/limits.js';
import type { Name, TopologyTask } from '../../instance/types.js';
import type { Trip } from '../parts/path-fabric.js';
import type { Layout } from './layout.js';

/** The distinct trips of the tasks, each with its named destination. */
export function tripsOf(
  layout: Layout,
  tasks: TaskList<TopologyTask>,
): { siteOf: Int32Array; trips: (Trip & { destination: number })[] } {
  const trips: (Trip & { destination: number })[] = [];
  const siteOfKey = new Map<number | string, number>();
  let replicaCount = 0;
  const siteOf = Int32Array.from(tasks.all, (task, index) => {
    const nodesOf = (field: 'from' | 'to' | 'path', value: Name | Name[] = []): number[] =>
      Array.isArray(value)
        ? value.map((name, k) => layout.names.get(name, () => `${tasks.pointer(index)}/${field}/${k}`))
        : [layout.names.get(value, () => `${tasks.pointer(index)}/${field}`)];
    const replicas = nodesOf('from', task.from);
    const [destination] = nodesOf('to', task.to);
    const given = task.path && nodesOf('path', task.path);
    if (given) checkPath(given, replicas, destination, task, `${tasks.pointer(index)}/path`);
    replicaCount += replicas.length;
    enforceLimit(replicaCount, LIMITS.placements, 'choices of replica', '/jobs', 'Offer each task fewer.');

    const origins = replicas.length > 1 ? [...new Set(replicas)].sort((a, b) => a - b) : replicas;
    // Nothing beats a replica that is there already.
    const nodes = given ?? (origins.includes(destination) ? [destination] : undefined);
    const key = nodes
      ? `via ${nodes.join()}`
      : origins.length === 1
        ? origins[0] * layout.names.count + destination
        : `${origins.join()} to ${destination}`;
    const known = siteOfKey.get(key);
    if (known !== undefined) return known;
    const path =
      nodes &&
      (nodes.length > 1 ? layout.arcsAlong(nodes, `${tasks.pointer(index)}/path`) : [layout.standstill]);
    const { tail, head } = layout.network;
    trips.push(
      path
        ? { destination, path, sources: [tail[path[0]]], target: head[path[path.length - 1]] }
        : {
            destination,
            sources: origins.map((node) => layout.startOf(node)),
            target: layout.endOf(destination),
          },
    );
    siteOfKey.set(key, trips.length - 1);
    return trips.length - 1;
  });
  return { siteOf, trips };
}

function checkPath(
  nodes: number[],
  replicas: number[],
  destination: number,
  { path = [], to }: TopologyTask,
  pointer: string,
): void {
  const refuse = (index: number, message: string): never => {
    throw refusal('invalid-model', `${pointer}/${index}`, `The given path ${message}`);
  };
  const last = nodes.length - 1;
  if (!replicas.includes(nodes[0])) {
    refuse(
      0,
      `starts at ${quote(path[0])}, which is not the task's "from". List all its nodes, with both ends.`,
    );
  }
  if (nodes[last] !== destination) {
    refuse(last, `ends at ${quote(path[last])}, not at ${quote(to)}. List all its nodes, with both ends.`);
  }
  const seen = new Set<number>();
  const repeat = nodes.findIndex((node) => seen.size === seen.add(node).size);
  if (repeat >= 0) refuse(repeat, `visits ${quote(path[repeat])} twice. Cut out the loop.`);
}
