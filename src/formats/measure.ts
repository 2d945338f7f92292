import { Clock } from '../instance/clock.js';
import { refusal, refusalAtLine } from '../instance/errors.js';
import { isBelow, toNumber } from '../instance/fraction.js';
import { readAt, readQuantity } from '../instance/quantities.js';
import { isClockTime, readClockTime } from '../instance/rfc3339.js';
import type { ConversionReport, ConvertSettings } from '../instance/types.js';
import type { Coflow, Reader, Reading, Time } from './coflows.js';
import type { Warnings } from './conversion-warnings.js';
import type { FabricFile } from './fabric/read.js';
import { isNearlyWhole } from './numbers.js';

/** How a file's amounts and times become units and ticks, before any rounding. */
export interface Measure {
  unitsIn(amount: number): number;
  ticksIn(time: Time): number;
  /** What a physical instance has beside its model and jobs. */
  readonly clock?: { tick: string; start?: string };
  /** The capacity of a port or a link that states none. Left out where the model's default is right. */
  portCapacity?(): string;
  /** Those that the file states, unless all are the model's default. */
  readonly capacities?: ReadonlyMap<string, number>;
  readonly report: Pick<ConversionReport, 'tickMs' | 'tickLength' | 'unitSize' | 'physical'>;
}

interface Given {
  readonly reader: Reader;
  readonly reading: Reading;
  readonly fabric?: FabricFile;
  readonly settings: ConvertSettings;
  readonly warnings: Warnings;
}

/** The field's simulators run ports at this many megabytes a second. */
const USUAL_PORT_SPEED = 128;
const MEGABYTE = 1e6;
const MOST_DECIMALS = 6;

const timesOf = ({ release, delay, deadline }: Coflow): (Time | undefined)[] => [release, delay, deadline];

export function chooseMeasure(given: Given): Measure {
  const { reading, fabric, settings } = given;
  const isPhysical =
    reading.sizeUnit === 'bytes' ||
    fabric?.isPhysical ||
    (settings.tick ?? settings.start) !== undefined ||
    reading.coflows.some((coflow) => timesOf(coflow).some((time) => typeof time === 'string'));
  if (!reading.portSpeeds) return isPhysical ? inBytes(given) : inUnits(given);
  if (!isPhysical && settings.portSpeed === undefined) return inOwnUnits(given, reading.portSpeeds);
  const cause = 'This file states the speeds of its ports, in units that are no bytes or seconds.';
  const fix = 'Leave out `portSpeed`, `tick`, `start` and any fabric with units.';
  throw refusal('invalid-request', '', `${cause} ${fix}`);
}

/** A port moves one unit in a tick. */
function inUnits(given: Given): Measure {
  const { unitSize = 1, portSpeed } = given.settings;
  const hasSpeed = portSpeed !== undefined || given.reading.timeUnit === 'ms';
  if (portSpeed === undefined) warnOfToolsSpeed(given);
  const tickMs = hasSpeed ? (1000 * unitSize) / megabytesASecond(portSpeed) : undefined;
  return {
    unitsIn: (amount) => amount / unitSize,
    ticksIn: (time) => Number(time) / (tickMs ?? unitSize),
    report: hasSpeed ? { tickMs } : {},
  };
}

/** By default a unit is so small that nothing is rounded, since these amounts are often below 1. */
function inOwnUnits({ reading, settings }: Given, speeds: ReadonlyMap<string, number>): Measure {
  const distinct = new Set(speeds.values());
  // Capacities are whole units a tick, so a tick may have to be longer than a unit takes at speed 1.
  const [only] = distinct;
  const stretch = distinct.size === 1 && only > 0 ? 1 / only : 10 ** decimalsIn([...distinct]);
  const values = reading.coflows.flatMap((coflow) => [
    ...coflow.transfers.map(({ amount }) => amount),
    ...timesOf(coflow).map((time = 0) => Number(time) / stretch),
  ]);
  const { unitSize = Number(`1e-${decimalsIn(values)}`) } = settings;
  const tickLength = Number((unitSize * stretch).toPrecision(15));
  const capacities = new Map(Array.from(speeds, ([port, speed]) => [port, Math.round(speed * stretch)]));
  return {
    unitsIn: (amount) => amount / unitSize,
    ticksIn: (time) => Number(time) / tickLength,
    ...([...capacities.values()].some((capacity) => capacity !== 1) && { capacities }),
    report: { unitSize, tickLength },
  };
}

/** The fewest that write all values exactly, up to a limit. */
function decimalsIn(values: readonly number[]): number {
  let decimals = 0;
  for (const value of values) {
    while (decimals < MOST_DECIMALS && !isNearlyWhole(value * 10 ** decimals)) decimals++;
  }
  return decimals;
}

function inBytes(given: Given): Measure {
  const { reading, fabric, settings, warnings } = given;
  if (settings.unitSize !== undefined) {
    const cause =
      'With units in the file or its fabric, or with `tick` or `start`, a unit of work is a byte.';
    throw refusal(
      'invalid-request',
      '/unitSize',
      `${cause} Leave out \`unitSize\`, and set \`tick\` instead.`,
    );
  }
  const tick = settings.tick ?? fabric?.tick ?? '1 ms';
  const start = settings.start ?? fabric?.start ?? earliestRelease(reading.coflows);
  const clock = new Clock(tick, start);
  const speed = megabytesASecond(settings.portSpeed);
  warnOfBareNumbers(given);
  return {
    unitsIn: (amount) => (reading.sizeUnit === 'bytes' ? amount : amount * MEGABYTE),
    ticksIn: (time) =>
      Math.max(0, toNumber(clock.ticksUntil(typeof time === 'number' ? `${time} ms` : time))),
    clock: { tick, ...(start !== undefined && { start }) },
    portCapacity(): string {
      if (settings.portSpeed === undefined) {
        const cause = `Ports and links that state no speed run at ${USUAL_PORT_SPEED} MB/s.`;
        warnings.add('assumed-port-speed', `${cause} Set \`portSpeed\`, such as "10 Gbit/s", or \`fabric\`.`);
        warnOfToolsSpeed(given);
      }
      return typeof settings.portSpeed === 'string' ? settings.portSpeed : `${speed} MB/s`;
    },
    report: { physical: true, tickMs: Number((1000 * clock.units.tickSeconds).toPrecision(15)) },
  };
}

function earliestRelease(coflows: readonly Coflow[]): string | undefined {
  const [first, ...others] = new Set(coflows.map(({ release }) => release).filter(isClockTime));
  if (first !== undefined) {
    return others.reduce((a, b) => (isBelow(readClockTime(b), readClockTime(a)) ? b : a), first);
  }
  const due = coflows.find(({ deadline }) => isClockTime(deadline));
  if (!due) return undefined;
  const fix = 'Give the releases as dates too, or set `start`.';
  throw refusalAtLine(due.line, `The deadline is a date, but nothing says when the schedule starts. ${fix}`);
}

function megabytesASecond(portSpeed: number | string = USUAL_PORT_SPEED): number {
  if (typeof portSpeed === 'number') return portSpeed;
  const bytes = toNumber(readAt('/portSpeed', () => readQuantity('rate', portSpeed)));
  if (bytes > 0) return bytes / MEGABYTE;
  throw refusal('invalid-request', '/portSpeed', 'The portSpeed lets nothing run. Make it more than 0.');
}

function warnOfToolsSpeed({ reader: { format, toolsPortSpeed }, warnings }: Given): void {
  if (toolsPortSpeed === undefined) return;
  const cause = `Ports run at ${USUAL_PORT_SPEED} MB/s here, and at ${toolsPortSpeed} MB/s in ${format}'s own tools.`;
  warnings.add('assumed-port-speed', `${cause} Set \`portSpeed\` to ${toolsPortSpeed} to compare with them.`);
}

function warnOfBareNumbers({ reading: { coflows, sizeUnit, timeUnit }, warnings }: Given): void {
  if (!sizeUnit) {
    const fix = 'To change that, name the unit in the header, as in "size (bytes)".';
    warnings.add('assumed-unit', `The sizes have no unit, and were read as megabytes (MB). ${fix}`);
  }
  for (const field of timeUnit ? [] : (['release', 'delay', 'deadline'] as const)) {
    if (!coflows.some((coflow) => typeof coflow[field] === 'number' && coflow[field] > 0)) continue;
    const fix = `To change that, name the unit in the header, as in "${field} (s)".`;
    warnings.add('assumed-unit', `The ${field}s have no unit, and were read as milliseconds. ${fix}`);
  }
}
