import t from 'tap';
import { scaleOf } from '#dist/instance/scale.js';

t.test('a physical scale picks the unit that fits', async (t) => {
  const { time, size, rate, exact } = scaleOf({ tickSeconds: 1e-4 });
  t.same([0, 1, 10, 9999, 10_000, 123_456_789].map(time), [
    '0 s',
    '100 µs',
    '1 ms',
    '999.9 ms',
    '1 s',
    '12,345.679 s',
  ]);
  t.same([0, 999, 1_500_000_001].map(size), ['0 B', '999 B', '1.5 GB']);
  t.same([1, 312_500].map(rate), ['80 kbit/s', '25 Gbit/s']);
  t.same(
    [exact.time(9), exact.size(1_500_000_001), exact.rate(312_501)],
    ['900 µs (tick 9)', '1.500000001 GB', '25.00008 Gbit/s'],
  );
});

t.test('without units, numbers stay numbers', async (t) => {
  const { time, size, exact } = scaleOf(undefined);
  t.same([time(12_345), size(7), exact.time(12_345), exact.work(7)], ['12,345', '7', '12345', '7 units']);
});
