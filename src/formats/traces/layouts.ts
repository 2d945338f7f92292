import { quote } from '../../instance/errors.js';
import type { Reader, Transfer } from '../coflows.js';
import type { Cursor } from './cursor.js';

/** One way to write a coflow on a line, after its id. */
export interface Layout extends Pick<Reader, 'format' | 'shape' | 'toolsPortSpeed'> {
  /** Whether a weight stands before the arrival time. */
  readonly isWeighted?: boolean;
  /** Whether sizes are written as `reducer:megabytes`. */
  readonly hasPairs: boolean;
  /** Whether the line is as long as its counts call for. */
  fits(fields: readonly string[]): boolean;
  readTransfers(cursor: Cursor): Transfer[];
}

/** Where two fit a file equally well, the first wins. */
export const LAYOUTS: readonly Layout[] = [
  {
    format: 'coflow-benchmark',
    shape: 'id, arrival, mappers, reducer:MB',
    hasPairs: true,
    fits: (fields) => fitsShuffle(fields, 2),
    readTransfers: readShuffle,
  },
  {
    format: 'weighted-trace',
    shape: 'the same with a weight after the id',
    isWeighted: true,
    hasPairs: true,
    fits: (fields) => fitsShuffle(fields, 3),
    readTransfers: readShuffle,
  },
  {
    format: 'hash-trace',
    shape: 'id, arrival, two counts, mappers#reducer:MB',
    hasPairs: true,
    fits: (fields) => /^\d+$/.test(fields[3] ?? '') && fields.slice(4).some((field) => field.includes('#')),
    readTransfers: readHashShuffle,
  },
  {
    format: 'sincronia',
    shape: 'id, arrival, three counts, then from, to and MB for each flow',
    toolsPortSpeed: 256,
    hasPairs: false,
    fits: (fields) => fields.length === 5 + 3 * Number(fields[2]),
    readTransfers: readFlows,
  },
];

function fitsShuffle(fields: readonly string[], mapperCountAt: number): boolean {
  const reducerCountAt = mapperCountAt + 1 + Number(fields[mapperCountAt]);
  return fields.length === reducerCountAt + 1 + Number(fields[reducerCountAt]);
}

/** `mapper_count mapper... reducer_count reducer:megabytes...` */
function readShuffle(cursor: Cursor): Transfer[] {
  const senders = cursor.list('mapper', () => cursor.port(cursor.take('mappers')));
  return cursor.list('reducer', () => {
    const pair = cursor.take('reducers');
    const [port, size, ...rest] = pair.split(':');
    if (!size || rest.length > 0) {
      throw cursor.refuse(
        `${quote(pair)} is not reducer:megabytes. The line is cut off, or a count is wrong.`,
      );
    }
    if (senders.length === 0) throw cursor.refuse('The coflow has reducers and no mappers. Add the mappers.');
    return { senders, receiver: cursor.port(port), amount: cursor.amount('size', size) };
  });
}

/** `flow_count sender_count receiver_count`, then `from to megabytes` for each flow. */
function readFlows(cursor: Cursor): Transfer[] {
  const count = cursor.count('flow');
  cursor.count('sender');
  cursor.count('receiver');
  const next = (): string => cursor.take('flows');
  return cursor.list(
    'flow',
    () => ({
      senders: [cursor.port(next())],
      receiver: cursor.port(next()),
      amount: cursor.amount('size', next()),
    }),
    count,
  );
}

/** `mapper_count reducer_count mapper,...#reducer:megabytes,...` */
function readHashShuffle(cursor: Cursor): Transfer[] {
  const [mapperCount, reducerCount] = [cursor.count('mapper'), cursor.count('reducer')];
  cursor.rewriteRest((rest) => {
    const sides = rest.join(' ').replaceAll('"', '').split('#');
    if (sides.length !== 2) {
      throw cursor.refuse('The line needs one "#" between its mappers and its reducers. It may be cut off.');
    }
    // A comma that no reducer follows is a decimal mark.
    const [mappers, reducers] = [sides[0].split(/[\s,]/), sides[1].split(/\s|,(?=\d+:|\s|$)/)].map((items) =>
      items.filter((item) => item !== ''),
    );
    if (mappers.length !== mapperCount || reducers.length !== reducerCount) {
      const cause = `The line announces ${mapperCount} mappers and ${reducerCount} reducers, and has ${mappers.length} and ${reducers.length}.`;
      throw cursor.refuse(`${cause} It is cut off, or a count is wrong.`);
    }
    return [String(mapperCount), ...mappers, String(reducerCount), ...reducers];
  });
  return readShuffle(cursor);
}
