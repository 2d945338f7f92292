import { CoflowError, quote, refusalAtLine, type ErrorCode } from '../instance/errors.js';

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** What the first bytes say. Without a mark, UTF-16 shows in the zero halves of plain characters. */
function detectEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third, fourth] = bytes;
  if (first === 0xff && second === 0xfe) return third === 0 && fourth === 0 ? 'utf-32' : 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0) return second === 0 ? 'utf-32' : 'utf-16be';
  if (second === 0) return third === 0 ? 'utf-32' : 'utf-16le';
  return undefined;
}

/** What to say of a file that is no text in any encoding. */
function explainBinary(bytes: Uint8Array): string | undefined {
  const latin1 = (part: Uint8Array): string => String.fromCharCode(...part);
  const start = latin1(bytes.subarray(0, 8));
  const workbook = 'This is a workbook of a spreadsheet program. Save the sheet as CSV.';
  if (start.startsWith('\xd0\xcf\x11\xe0')) return workbook;
  if (start.startsWith('PAR1\x15')) return 'This is a Parquet file. Export it as CSV.';
  if (!start.startsWith('PK\x03\x04')) return undefined;
  // An archive lists the names of its files at its end.
  const names = latin1(bytes.subarray(0, 4096)) + latin1(bytes.subarray(-16_384));
  const isWorkbook = /xl\/work|opendocument\.spreadsheet|Index\/Tables/.test(names);
  return isWorkbook
    ? workbook
    : 'This is a zip archive. Unpack it, or if it is a workbook, save the sheet as CSV.';
}

function decoderFor(encoding: string, code: ErrorCode, fix: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new CoflowError(code, `The text cannot be read as ${quote(encoding)}. ${fix}`);
  }
}

/** The one place where bytes become text. A byte-order mark wins over `encoding`, and is dropped. */
export function decodeText(bytes: Uint8Array, code: ErrorCode, encoding = 'utf-8'): string {
  const fix = `Save it as plain UTF-8${code === 'invalid-file' ? ', or set `encoding`, such as windows-1252' : ''}.`;
  if (isGzip(bytes)) {
    throw new CoflowError(
      code,
      'The input is gzipped. Inflate it, or send it with "Content-Encoding: gzip".',
    );
  }
  const binary = explainBinary(bytes);
  if (binary) throw new CoflowError(code, binary);
  const decoder = decoderFor(detectEncoding(bytes) ?? encoding, code, fix);
  try {
    // As a stream, because Node.js 20 otherwise reads windows-1252 as Latin-1.
    const text = decoder.encoding === 'utf-8' ? '' : decoder.decode(bytes, { stream: true });
    return (text + decoder.decode(decoder.encoding === 'utf-8' ? bytes : undefined)).replace(/^\uFEFF+/, '');
  } catch {
    const lenient = new TextDecoder(decoder.encoding).decode(bytes);
    const line = lineAt(lenient, lenient.indexOf('\uFFFD'));
    throw refusalAtLine(
      line,
      `This is not valid ${decoder.encoding.toUpperCase()}, or is cut off. ${fix}`,
      code,
    );
  }
}

/** The text of a file to convert, which may be decoded already. */
export function textOf(file: Uint8Array | string, encoding?: string): string {
  const text =
    typeof file === 'string' ? file.replace(/^\uFEFF/, '') : decodeText(file, 'invalid-file', encoding);
  // Old Windows tools end a file with Ctrl-Z.
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}

/** The line, from 1, that holds a position. */
export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = 0; at < position; at++) {
    if (text[at] === '\n' || (text[at] === '\r' && text[at + 1] !== '\n')) line++;
  }
  return line;
}

/** How many lines a reader looks through for the start of its data. */
export const MOST_TITLE_LINES = 20;

/** The lines that are not blank, with their numbers. */
export function* linesOf(text: string): Generator<{ line: number; text: string }> {
  const ends = /\r\n|\r|\n|$/g;
  for (let start = 0, line = 1; start < text.length; start = ends.lastIndex, line++) {
    const content = text.slice(start, ends.exec(text)?.index);
    if (content.trim() !== '') yield { line, text: content };
  }
}

/** Whether the first character that is not blank opens JSON, in any of the encodings above. */
export function startsLikeJson(bytes: Uint8Array): boolean {
  const start = String.fromCharCode(...bytes.subarray(0, 4096).filter((byte) => byte > 0x20 && byte < 0x7f));
  return /^(\{|\[[[\]{"]|\/[/*])/.test(start);
}
