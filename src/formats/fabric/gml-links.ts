import { CoflowError, quote, refusalAtLine } from '../../instance/errors.js';
import type { WithUnits } from '../../instance/physical.js';
import type { Link } from '../../instance/types.js';
import { lineAt } from '../text.js';
import { isUnit } from '../unit-spellings.js';
import { parseGml, type GmlRecord } from './gml.js';

export interface GmlLinks {
  /** Between the nodes' labels. */
  readonly links: WithUnits<Link>[];
  /** The same, between their ids. */
  readonly linksById: WithUnits<Link>[];
}

export function readGmlLinks(text: string): GmlLinks {
  const graph = parseGml(text).children.find(({ key }) => key === 'graph');
  const [nodes, edges] = ['node', 'edge'].map(
    (kind) => graph?.children.filter(({ key }) => key === kind) ?? [],
  );
  if (edges.length === 0) throw new CoflowError('invalid-file', 'The graph has no edges. Add the links.');
  const refuse = ({ position }: GmlRecord, cause: string): Error =>
    refusalAtLine(lineAt(text, position), cause);

  const labels = new Map<string, string>();
  const uses = new Map<string, number>();
  for (const node of nodes) {
    const id = node.values.get('id');
    if (id === undefined || labels.has(id)) {
      throw refuse(node, 'This node has no id of its own. Give it one.');
    }
    const label = node.values.get('label') || node.values.get('name') || id;
    labels.set(id, label);
    uses.set(label, (uses.get(label) ?? 0) + 1);
  }
  // Nodes that share a label, as the Topology Zoo's "None" do, must not become one.
  const nameOf = (id: string): string => {
    const label = labels.get(id) ?? id;
    return uses.get(label) === 1 ? label : `${label}#${id}`;
  };

  const duplex = graph?.values.get('directed') !== '1';
  const linksById = edges
    .map((edge) => {
      const [from, to] = ['source', 'target'].map((end) => {
        const id = edge.values.get(end) ?? '';
        if (labels.has(id)) return id;
        throw refuse(edge, `The ${end} ${quote(id)} of this edge is the id of no node. Correct it.`);
      });
      const capacity = capacityOf(edge.values);
      return { from, to, ...(capacity !== undefined && { capacity }), duplex };
    })
    .filter(({ from, to }) => from !== to);
  return {
    linksById,
    links: linksById.map((link) => ({ ...link, from: nameOf(link.from), to: nameOf(link.to) })),
  };
}

/** The keys that start with "link" are the Topology Zoo's. */
function capacityOf(values: ReadonlyMap<string, string>): number | string | undefined {
  const stated = values.get('capacity') ?? values.get('bandwidth') ?? values.get('bw') ?? values.get('speed');
  if (stated) return Number.isFinite(Number(stated)) ? Number(stated) : stated;
  const [raw, speed, prefix] = ['linkspeedraw', 'linkspeed', 'linkspeedunits'].map((key) => values.get(key));
  if (raw) return `${raw} bit/s`;
  if (speed && prefix) return `${speed} ${prefix}bit/s`;
  const [label, unit = ''] = /^[\d.]+\s*(\p{L}\S*)$/u.exec(values.get('linklabel') ?? '') ?? [];
  return isUnit('rate', unit) ? label : undefined;
}
