import type { Term, Vocabulary } from './headings.js';
import type { Row } from './rows.js';

export type FlowField =
  'job' | 'from' | 'to' | 'size' | 'release' | 'weight' | 'deadline' | 'delay' | 'after';
export type FlowRow = Row<FlowField>;

/** Each stem with each ending. */
const combined = (stems: string[], endings: string[]): string[] =>
  stems.flatMap((stem) => endings.map((ending) => stem + ending));

/** Beside an address, a port is more likely one of TCP. */
function endpoint(stems: string[]): Term {
  return {
    usual: combined(stems, ['', 'id', 'name', 'host', 'node', 'ip', 'addr', 'address', 'machine', 'server']),
    loose: combined(stems, ['port', 'rack', 'site']),
  };
}

export const SENDER = endpoint(['from', 'src', 'source', 'sender', 'origin', 'ingress', 'mapper']);
export const RECEIVER = endpoint([
  'to',
  'dst',
  'dest',
  'destination',
  'receiver',
  'target',
  'egress',
  'reducer',
  'sink',
]);

/** `priority` is no name for a weight, since a low one is often the most urgent. */
export const FLOW_VOCABULARY: Vocabulary<FlowField> = {
  job: {
    usual: combined(['job', 'coflow'], ['', 'id', 'name', 'no', 'number']),
    loose: ['id', 'name', 'cid', ...combined(['shuffle', 'stage', 'query', 'group', 'order'], ['', 'id'])],
  },
  from: { ...SENDER, ifMissing: 'If only the receivers count, set `model` to partition.' },
  to: { ...RECEIVER, loose: [...(RECEIVER.loose ?? []), 'machine', 'host'] },
  size: {
    kind: 'size',
    usual: [...combined(['', 'flow', 'data', 'transfer', 'shuffle'], ['size', 'volume']), 'amount', 'demand'],
    loose: ['length', 'len', 'data', 'traffic', 'work'],
    beforeUnit: ['', 'total', 'num', 'n', 'flow', 'data', 'shuffle', 'transfer', 'sent', 'tx'],
  },
  release: {
    kind: 'duration',
    usual: [
      ...combined(['release', 'arrival', 'submit', 'submission', 'start', 'ready'], ['', 'time', 'date']),
      ...combined(['released', 'arrived', 'submitted'], ['', 'at']),
    ],
    loose: ['time', 'timestamp', 'ts'],
  },
  weight: { usual: ['jobweight', 'coflowweight'], loose: ['w'] },
  deadline: { kind: 'duration', usual: combined(['deadline', 'due'], ['', 'time', 'date', 'at', 'by']) },
  delay: { kind: 'duration', usual: [] },
  after: { usual: ['dependson', 'dependencies', 'deps', 'predecessors'] },
};
