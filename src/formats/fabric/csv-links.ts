import { quote, refusalAtLine } from '../../instance/errors.js';
import type { WithUnits } from '../../instance/physical.js';
import type { Link } from '../../instance/types.js';
import type { Warnings } from '../conversion-warnings.js';
import { ColumnChooser } from '../csv/columns.js';
import { RECEIVER, SENDER } from '../csv/flow-vocabulary.js';
import { checkTitle, findHeader } from '../csv/header.js';
import type { Vocabulary } from '../csv/headings.js';
import { QuantityColumn } from '../csv/quantity-column.js';
import { readRows } from '../csv/rows.js';
import { NumberReader, type DecimalMark } from '../numbers.js';

const REQUIRED = ['from', 'to'] as const;
const VOCABULARY: Vocabulary<'from' | 'to' | 'capacity' | 'duplex'> = {
  from: { ...SENDER, usual: [...SENDER.usual, 'a', 'u', 'node1', 'nodea'] },
  to: { ...RECEIVER, usual: [...RECEIVER.usual, 'b', 'v', 'node2', 'nodeb'] },
  capacity: {
    kind: 'rate',
    usual: ['bandwidth', 'bw', 'cap', 'speed', 'rate', 'linkspeed', 'linkcapacity'],
    beforeUnit: [''],
  },
  duplex: { usual: ['bidirectional', 'fullduplex', 'bothways', 'undirected'] },
};

/** Undefined if the text has no columns. */
export function readCsvLinks(
  text: string,
  decimal: DecimalMark | undefined,
  warnings: Pick<Warnings, 'add'>,
): WithUnits<Link>[] | undefined {
  const chooser = new ColumnChooser<keyof typeof VOCABULARY>(VOCABULARY, REQUIRED);
  const header = findHeader(text, REQUIRED, chooser.headingOf);
  if (!header) return undefined;
  const columns = chooser.choose(header, warnings);
  checkTitle(text, header, columns.capacity?.place ?? -1, 'link');
  const rows = readRows(text, header, columns, 'link');
  const numbers = new NumberReader(decimal, header.delimiter === ',');
  const capacities = new QuantityColumn('capacity', 'rate', columns.capacity?.unit, header.line, numbers);
  for (const row of rows) {
    const empty = [...REQUIRED, 'capacity' as const].find((field) => columns[field] && row[field] === '');
    if (empty) throw refusalAtLine(row.line, `The "${empty}" cell is empty. Fill it in, or remove the row.`);
    capacities.observe(row.capacity, row.line);
  }

  const pairs = new Set(rows.map(({ from, to }) => JSON.stringify([from, to])));
  const listsCables = !columns.duplex && !rows.some(({ from, to }) => pairs.has(JSON.stringify([to, from])));
  if (listsCables) {
    const fix = 'To settle it, add a column "duplex" with yes or no.';
    warnings.add(
      'assumed-duplex',
      `No link is listed in both directions, so each was taken to run both ways. ${fix}`,
    );
  }
  return rows.map(({ from, to, capacity, duplex, line }) => ({
    from,
    to,
    ...(capacity !== '' && { capacity: capacities.read(capacity, line) }),
    ...((listsCables || isYes(duplex, line)) && { duplex: true }),
  }));
}

function isYes(cell: string, line: number): boolean {
  if (/^(true|yes|y|1|full)$/i.test(cell)) return true;
  if (/^(false|no|n|0|)$/i.test(cell)) return false;
  throw refusalAtLine(line, `The duplex ${quote(cell)} is neither yes nor no. Write one of them.`);
}
