import { parse } from 'csv-parse/sync';
import t from 'tap';
import { ganttSvg } from '#dist/formats/gantt-svg.js';
import { segmentCsv } from '#dist/formats/segment-csv.js';
import { schedule } from '#dist/index.js';
import { example, MODEL_TYPES, times } from '../support/instances.js';

const named = (ids) => ({ model: { type: 'uniform' }, jobs: ids.map((id) => ({ id, tasks: [{}] })) });
const csvOf = async (instance) => [...segmentCsv((await schedule(instance)).jobs)].join('');
const svgOf = async (instance) => ganttSvg(instance, await schedule(instance));

t.test('the CSV has a row for each segment, and no formula', async (t) => {
  t.equal(
    await csvOf(example('partition')),
    'job,task,start,end,rate\nreport,0,0,4,1\nreport,1,0,2,1\nbackup,0,4,10,1\n',
  );
  t.match(await csvOf(example('network')), /^job,task,start,end,rate,path\n[^]*oslo > frankfurt/);
  const rows = parse(await csvOf(named(['=1+1', '@x', '-2', '+3', 'a,"b"\nc'])), { from: 2 });
  t.same(
    rows.map(([id]) => id),
    ["'=1+1", "'@x", "'-2", "'+3", 'a,"b"\nc'],
  );
  t.match(await csvOf(named(['a;=1'])), /"a;=1"/);
});

t.test('the chart draws each job where it runs', async (t) => {
  const bars = [
    ...(await svgOf(example('partition'))).matchAll(
      /<rect x="([\d.]+)" y="[\d.]+" width="([\d.]+)"[^>]*><title>(\w+)/g,
    ),
  ];
  t.same(
    bars.map(([, x, width, id]) => [id, (x - 150) / 72, width / 72]),
    [
      ['report', 0, 4],
      ['backup', 4, 6],
    ],
  );
  for (const type of MODEL_TYPES) t.notMatch(await svgOf(example(type)), /NaN|undefined|Infinity/);
  t.notMatch(await svgOf(named([])), /NaN|undefined|Infinity/);
});

t.test('ids stay text in the chart, and a large one stays small', async (t) => {
  const svg = await svgOf(named(['<script>&"', '\0\ud800']));
  t.ok(
    svg.includes('&#60;script&#62;&#38;&#34;') &&
      !svg.includes('<script') &&
      !svg.includes('\0') &&
      svg.isWellFormed(),
  );
  t.ok((await svgOf(named(times(5000, String)))).length < 200_000);
});
