import { createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { serialiseJson } from '../formats/json.js';
import type { Warning } from '../instance/types.js';

/** Control characters in a caller's text would be commands to the terminal. */
export const printable = (text: string): string =>
  text.replace(
    /[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** Prints aligned columns: the first to the left, the others to the right. A short row is a note, and is not aligned. */
export function printTable(rows: string[][], align: 'left' | 'right' = 'right'): void {
  const cells = rows.map((row) => row.map(printable));
  const full = cells.filter((row) => row.length === cells[0].length);
  const widths = cells[0].map((_, column) => Math.max(...full.map((row) => row[column].length)));
  for (const row of cells) {
    const padded = row.map((cell, column) =>
      column === 0 || align === 'left' || !full.includes(row)
        ? cell.padEnd(widths[column])
        : cell.padStart(widths[column]),
    );
    console.log(padded.join('  ').trimEnd());
  }
}

export function printWarnings({ warnings = [] }: { warnings?: Warning[] }): void {
  for (const { message, pointer } of warnings) {
    console.error(printable(`Warning${pointer && ` at ${pointer}`}: ${message}`));
  }
}

/** Writes to a file, or to standard output for "-". */
export async function writeTo(path: string, chunks: Iterable<string | Buffer>): Promise<void> {
  await pipeline(Readable.from(chunks), path === '-' ? process.stdout : createWriteStream(path), {
    end: path !== '-',
  });
}

export const writeJson = (value: object, path = '-'): Promise<void> =>
  writeTo(path, [serialiseJson(value), '\n']);
