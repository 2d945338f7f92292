import { quote, refusalAtLine } from '../../instance/errors.js';
import { toNumber } from '../../instance/fraction.js';
import { readQuantity } from '../../instance/quantities.js';
import { readClockTime } from '../../instance/rfc3339.js';
import type { Warnings } from '../conversion-warnings.js';
import type { NumberReader } from '../numbers.js';
import { abbreviated, readOnLine, type Kind } from '../unit-spellings.js';
import { explainDate, readDate } from './dates.js';

const FORMS = {
  bare: 'has no unit',
  unit: 'has a unit',
  zoned: 'is a date with a time zone',
  local: 'is a date without a time zone',
} as const;

type Form = keyof typeof FORMS;

const WITH_UNIT = /^([+\d.,][\d.,'’\s]{0,40}?(?:e[+-]?\d+)?)\s*(\p{L}[\p{L}/\s]{0,20})$/iu;

/** Reads one column of numbers, which may have a unit in the header or in the cells, or be dates. */
export class QuantityColumn {
  private first?: { form: Form; line: number };
  private readonly isInUtc: boolean;
  private readonly unit?: string;

  constructor(
    private readonly field: string,
    /** Undefined for a column of plain numbers. */
    private readonly kind: Kind | undefined,
    headerUnit: string | undefined,
    headerLine: number,
    private readonly numbers: NumberReader,
  ) {
    this.isInUtc = kind === 'duration' && /^(utc|gmt)$/i.test(headerUnit ?? '');
    const unit = (this.unit = this.isInUtc ? undefined : headerUnit);
    if (kind && unit) readOnLine(headerLine, `header's ${field}`, () => readQuantity(kind, `1 ${unit}`));
  }

  get hasUnits(): boolean {
    return this.unit !== undefined || this.first?.form === 'unit';
  }

  /** Shows the column a cell. All are shown before any is read, and must be written in one way. */
  observe(cell: string, line: number): void {
    if (cell === '') return;
    const { form, text } = this.split(cell, line);
    if (form === 'bare' || form === 'unit') this.numbers.observe(text, line);
    if (form === 'bare' && /^[0.,]+$/.test(cell)) return;
    if ((this.first ??= { form, line }).form === form) return;
    // What is no number at all has a better refusal of its own.
    this.read(cell, line);
    const cause = `The ${this.field} ${quote(cell)} ${FORMS[form]}, and that of line ${this.first.line} ${FORMS[this.first.form]}.`;
    throw refusalAtLine(line, `${cause} Write the whole column in one way.`);
  }

  warnOfAssumedZone(warnings: Warnings): void {
    if (this.first?.form !== 'local') return;
    const fix = 'End them with Z, or an offset such as +01:00.';
    warnings.add('assumed-unit', `The ${this.field}s have no time zone, and were read as UTC. ${fix}`);
  }

  /** A plain number, or else text as a request would have it. */
  read(cell: string, line: number): number | string {
    const { field, kind } = this;
    const { form, text, unit } = this.split(cell, line);
    if (form === 'zoned' || form === 'local') {
      readOnLine(line, field, () => readClockTime(text));
      return text;
    }
    const value = this.numbers.read(text, field, line);
    if (!kind || unit === undefined) return value;
    readOnLine(line, field, () => readQuantity(kind, `${value} ${unit}`));
    return `${value} ${unit}`;
  }

  /** A size, in bytes if the column has units. */
  amount(cell: string, line: number): number {
    const { text, unit } = this.split(cell, line);
    const value = this.numbers.read(text, this.field, line);
    if (unit === undefined) return value;
    return toNumber(readOnLine(line, this.field, () => readQuantity('size', `${value} ${unit}`)));
  }

  private split(cell: string, line: number): { form: Form; text: string; unit?: string } {
    if (!this.kind) return { form: 'bare', text: cell };
    const isDigits = /^\d+$/.test(cell);
    if (this.kind === 'duration' && !isDigits) {
      const date = this.field === 'delay' ? undefined : readDate(cell);
      if (date) return { form: date.hasZone || this.isInUtc ? 'zoned' : 'local', text: date.time };
      const complaint = explainDate(cell);
      if (complaint && this.field !== 'delay') {
        throw refusalAtLine(line, `The ${this.field} ${quote(cell)} ${complaint}`);
      }
    }
    const parts = !isDigits && WITH_UNIT.exec(cell);
    if (parts) return { form: 'unit', text: parts[1].trim(), unit: abbreviated(parts[2]) };
    return { form: this.unit === undefined ? 'bare' : 'unit', text: cell, unit: this.unit };
  }
}
