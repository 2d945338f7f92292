import { quote, refusalAtLine } from '../../instance/errors.js';
import { LIMITS } from '../../instance/limits.js';
import { lineAt } from '../text.js';

/** A list in brackets. Keys are in lower case. */
export interface GmlRecord {
  readonly key: string;
  /** In the text. */
  readonly position: number;
  readonly values: Map<string, string>;
  readonly children: GmlRecord[];
}

const TOKEN = /#[^\r\n]*|"[^"]*"?|[[\]]|[^\s[\]"]+/g;
const ENTITIES: Partial<Record<string, string>> = { amp: '&', quot: '"', lt: '<', gt: '>', apos: "'" };

export const looksLikeGml = (text: string): boolean => /(^|[\r\n])[ \t]*graph\s*\[/i.test(text);

/** The Graph Modelling Language: keys, each followed by a number, a string or a list of the same. */
export function parseGml(text: string): GmlRecord {
  const open: GmlRecord[] = [{ key: '', position: 0, values: new Map(), children: [] }];
  const refuse = (position: number, cause: string): Error => refusalAtLine(lineAt(text, position), cause);
  let key: string | undefined;
  for (const { 0: token, index: position } of text.matchAll(TOKEN)) {
    const record = open[open.length - 1];
    if (token.startsWith('#')) continue;
    if (key === undefined) {
      if (token === ']' && open.length > 1) open.pop();
      else if (/^[a-z_]/i.test(token)) key = token.toLowerCase();
      else {
        throw refuse(
          position,
          `${quote(token)} stands where a key belongs. Put quotes around a value with spaces.`,
        );
      }
      continue;
    }
    if (token === '[') {
      if (open.length > LIMITS.nesting) {
        throw refuse(position, 'The lists are nested too deeply. Close each with "]".');
      }
      const child: GmlRecord = { key, position, values: new Map(), children: [] };
      record.children.push(child);
      open.push(child);
    } else if (token === ']') throw refuse(position, `The key ${quote(key)} has no value. Add one.`);
    else record.values.set(key, token.startsWith('"') ? unescaped(token.slice(1, -1)) : token);
    key = undefined;
  }
  if (open.length === 1) return open[0];
  const { key: unclosed, position } = open[open.length - 1];
  throw refuse(
    position,
    `This ${quote(unclosed)} never ends. The file is cut off, or a "]" or a quote is missing.`,
  );
}

const unescaped = (text: string): string =>
  text
    .replace(/&(?:#(\d{1,6}|x[\da-f]{1,5})|(\w+));/gi, (whole, code?: string, name?: string) =>
      code
        ? String.fromCodePoint(Number(`0${code}`))
        : (Object.hasOwn(ENTITIES, name ?? '') && ENTITIES[name ?? '']) || whole,
    )
    .trim()
    .normalize();
