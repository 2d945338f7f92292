import { parse } from 'csv-parse/sync';
import t from 'tap';
import { ganttSvg } from '#dist/formats/gantt-svg.js';
import { segmentCsv } from '#dist/formats/segment-csv.js';
import { schedule } from '#dist/index.js';
import { example, MODEL_TYPES, times } from '../support/instances.js';
import { twoTransfers } from '../support/physical.js';

const named = (ids) => ({ model: { type: 'uniform' }, jobs: ids.map((id) => ({ id, tasks: [{}] })) });
const csvOf = async (instance) => [...segmentCsv(instance, (await schedule(instance)).jobs)].join('');
const svgOf = async (instance) => ganttSvg(instance, await schedule(instance));

t.test('the CSV has a row for each segment, and no formula', async (t) => {
  t.equal(
    await csvOf(example('partition')),
    'job,task,start,end,rate\nreport,0,0,4,1\nreport,1,0,2,1\nbackup,0,4,10,1\n',
  );
  t.match(
    await csvOf(example('network')),
    /^job,task,start,end,rate,path,from,to\n[^]*oslo > frankfurt[^,]*,oslo,\w+\n/,
  );
  t.match(await csvOf(example('switch')), /^job,task,start,end,rate,from,to\n/);
  const rows = parse(await csvOf(named(['=1+1', '@x', '-2', '+3', 'a,"b"\nc'])), { from: 2 });
  t.same(
    rows.map(([id]) => id),
    ["'=1+1", "'@x", "'-2", "'+3", 'a,"b"\nc'],
  );
  t.match(await csvOf(named(['a;=1'])), /"a;=1"/);
});

t.test('the CSV of a physical instance is in seconds and bit rates', async (t) => {
  t.equal(
    await csvOf(twoTransfers()),
    'job,task,start_seconds,end_seconds,bits_per_second,bytes,from,to\n' +
      'report,0,0,1.5,8000000000,1500000000,a,c\nbackup,0,1.5,5.5,8000000000,4000000000,b,c\n',
  );
  const dated = twoTransfers({ start: '2030-01-31T09:30:00Z' });
  dated.jobs[1].tasks[0].from = '=b';
  t.has(parse(await csvOf(dated), { columns: true })[1], {
    starts_at: '2030-01-31T09:30:01.500Z',
    ends_at: '2030-01-31T09:30:05.500Z',
    from: "'=b",
  });
});

t.test('the chart of a physical instance is in seconds', async (t) => {
  const svg = await svgOf(twoTransfers({ start: '2030-01-31T09:30:00Z' }));
  t.match(
    svg,
    /Weighted flow time 8.25 s[^]*released at 250 ms, complete at 5.5 s[^]*>seconds from 2030-01-31/,
  );
  // 5,500 ticks are drawn as 688 bins of 8, over 720 pixels from x = 150.
  t.match(svg, /<text x="804.07"[^>]*>5</);
  t.notMatch(await svgOf({ ...twoTransfers(), jobs: [] }), /NaN|undefined|Infinity/);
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
