import t from 'tap';
import { toNumber } from '#dist/instance/fraction.js';
import { readQuantity } from '#dist/instance/quantities.js';

const VALUES = {
  size: {
    '1.5 GB': 1.5e9,
    '512 MiB': 536_870_912,
    '512Mi': 536_870_912,
    '40 Gbit': 5e9,
    '2 kB': 2000,
    '2 KB': 2000,
    '1 PiB': 2 ** 50,
    ' .5TB ': 5e11,
    '1e3 bytes': 1000,
    '3\u00a0gbytes': 3e9,
    '12 bits': 1.5,
    '0 B': 0,
  },
  rate: {
    '25 Gbit/s': 3.125e9,
    '25 gbit/sec': 3.125e9,
    '25 Gbps': 3.125e9,
    '25 Gb/s': 3.125e9,
    '25 GBps': 25e9,
    '100 MB/s': 1e8,
    '1 GiB / s': 2 ** 30,
    '64 kbps': 8000,
    '9600 bps': 1200,
    '36 TB/h': 1e10,
  },
  duration: {
    '5 ns': 5e-9,
    '250 us': 25e-5,
    '250 µs': 25e-5,
    '250 μs': 25e-5,
    '7.8125ms': 0.0078125,
    '90 seconds': 90,
    '1.5 min': 90,
    '2 h': 7200,
    '1 d': 86_400,
  },
};

const REFUSALS = [
  ['size', '2 gb', 'could be "2 GB" or "2 Gbit"'],
  ['size', '2 Gb', 'could be "2 GB" or "2 Gbit"'],
  ['size', '2kb', 'could be "2 kB" or "2 kbit"'],
  ['size', '2 gib', 'could be "2 GiB" or "2 Gibit"'],
  ['size', '512M', 'could be "512 MB" or "512 Mbit"'],
  ['rate', '100 mb/s', 'could be "100 MB/s" or "100 Mbit/s"'],
  ['rate', '100 mbps', 'could be "100 MB/s" or "100 Mbit/s"'],
  ['rate', '100 MBPS', 'could be "100 MB/s" or "100 Mbit/s"'],
  ['rate', '10G', 'could be "10 GB/s" or "10 Gbit/s"'],
  ['duration', '5m', 'could be "5 min" or "5 ms"'],
  ['size', '1,500 MB', 'could be "1500 MB" or "1.500 MB"'],
  ['size', '1,5 GB', 'decimal comma. Write "1.5 GB"'],
  ['size', '1,500,000 B', 'has separators'],
  ['size', '1 500 MB', 'has separators'],
  ['size', '-1 GB', 'is negative'],
  ['size', '1500', 'without a unit'],
  ['size', '', 'not a number with a unit'],
  ['size', 'GB', 'not a number with a unit'],
  ['size', '5 parsecs', 'unknown unit "parsecs"'],
  ['rate', '5 GB/m', 'unknown unit'],
  ['duration', '5 ps', 'unknown unit'],
  ['duration', '1h30m', 'unknown unit'],
  ['size', '25 Gbit/s', 'is a rate, where a size belongs'],
  ['rate', '25 Gbit', 'is a size, where a rate belongs'],
  ['duration', '25 GB', 'is a size, where a duration belongs'],
  ['size', '1e999999999999 GB', 'exponent'],
  ['duration', '1e-999999999 s', 'exponent'],
];

t.test('quantities are read in bytes and seconds', async (t) => {
  for (const [kind, values] of Object.entries(VALUES)) {
    for (const [text, value] of Object.entries(values)) {
      t.equal(toNumber(readQuantity(kind, text)), value, text);
    }
  }
});

t.test('a doubtful one is refused with its readings', async (t) => {
  for (const [kind, text, message] of REFUSALS) t.throws(() => readQuantity(kind, text), { message }, text);
});
