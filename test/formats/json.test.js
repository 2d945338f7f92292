import t from 'tap';
import { parseJson, serialiseJson } from '#dist/formats/json.js';
import { refusalOf } from '../support/check-answer.js';
import { times } from '../support/instances.js';

const refused = (text) => refusalOf(() => parseJson(Buffer.from(text)));

t.test('JSON is read however it was saved', async (t) => {
  const text = '\uFEFF{\r\n\t"id": "é [\\"{"\r\n}\r\n';
  for (const bytes of [
    Buffer.from(text),
    Buffer.from(text, 'utf16le'),
    Buffer.from(text.slice(1), 'utf16le').swap16(),
  ]) {
    t.strictSame(parseJson(bytes), { id: 'é ["{' });
  }
});

t.test('faults are located', async (t) => {
  t.match(await refused('{\n"a": 1,\n}'), { code: 'invalid-json', errors: [{ line: 3 }] });
  t.match(await refused('{\n"jobs": [1,'), { message: /^Line 2.*cut off/ });
  t.match(await refused('{"a": {"b": ":"}, "b": 1,\n"a": 2}'), { message: /^Line 2.*"a" appears twice/ });
  t.match(await refused('job,from,to,size'), { message: /convert it first/ });
  t.match(await refused(' '), { message: /empty/ });
  t.match(await refused(Buffer.from('{\n"\xff"}', 'latin1')), { message: /^Line 2.*UTF-8/ });
  t.match(await refused('['.repeat(1e6)), { status: 413, message: /nesting/ });
  t.match(await refused(`[${'{},'.repeat(8e6)}{}]`), { status: 413, message: /objects and lists/ });
});

t.test('a large answer is written as JSON.stringify would', async (t) => {
  const value = {
    note: '"jobs":[]',
    jobs: times(50_000, (i) => ({ id: `é${i}`, tasks: [{ id: i }] })),
    stats: {},
  };
  t.ok(serialiseJson(value).toString() === JSON.stringify(value));
});
