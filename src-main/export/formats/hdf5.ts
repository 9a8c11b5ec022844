import { createRequire } from 'node:module';
import type * as h5 from 'h5wasm';
import { SECOND } from '../../../src-shared/time/duration';
import { Tc08Error } from '../../../src-shared/basics/errors';
import { clamp, formatFixed } from '../../../src-shared/basics/numbers';
import { elapsedZero } from '../../../src-shared/run/model';
import { ZoneOffsets } from '../../../src-shared/time/time-zone';
import { convert } from '../../../src-shared/thermocouples/temperature-units';
import { bundlePath } from '../../bundle-path';
import { previewCells } from '../cell-preview';
import type { Format } from '../format';
import { writeNewFile } from '../new-file';
import { devicesOf, eventsOf, setupOf, SIMULATED, SOFTWARE } from '../run-facts';
import { planTable, type Table } from '../table';

const VALUES_HELD = 1 << 20;
const UNIX_UNITS = 'seconds since 1970-01-01T00:00:00Z';

type Attributes = Record<string, string | number | undefined>;

export const hdf5: Format = {
  plan: (source, options, onProgress) => planTable(source, 'hdf5', options, onProgress),
  preview: previewCells,
  async write(table, path) {
    // The library's own account of a missing folder or a refused permission would not name the cause.
    writeNewFile(path, () => {});
    const bundle = bundlePath('h5wasm.js');
    const library = createRequire(bundle)(bundle) as typeof h5;
    (await library.ready).activate_throwing_error_handler();
    let file: h5.File | undefined;
    try {
      try {
        file = new library.File(path, 'w', { track_order: true });
        describeRun(file, table);
        writeEvents(file, table);
        return writeReadings(file, table);
      } finally {
        file?.close();
      }
    } catch (error) {
      if (error instanceof Tc08Error) throw error;
      throw new Error('the drive is full, gone or failing', { cause: error });
    }
  },
};

/** A dataset that is written a chunk at a time. One that fits in a single chunk is stored plainly. */
class Series {
  readonly held: Float64Array;
  private dataset: h5.Dataset | undefined;
  private length = 0;

  constructor(
    private readonly group: h5.Group,
    private readonly name: string,
    private readonly attributes: Attributes,
    chunk: number,
  ) {
    this.held = new Float64Array(chunk);
  }

  flush(count: number): void {
    const data = this.held.subarray(0, count);
    if (!this.dataset) {
      const growth = count === this.held.length ? { chunks: [count], maxshape: [null] } : {};
      this.dataset = this.group.create_dataset({ name: this.name, data: data.slice(), shape: [count], ...growth });
      setAttributes(this.dataset, this.attributes);
    } else if (count > 0) {
      this.dataset.resize([this.length + count]);
      this.dataset.write_slice([[this.length, this.length + count]], data.slice());
    }
    this.length += count;
  }
}

function writeReadings(file: h5.File, table: Table): number {
  const { info } = table.source;
  const { decimals } = table.options;
  const chunk = clamp(Math.floor(VALUES_HELD / table.columns.length), 256, 1 << 15);
  const group = file.create_group('channels', true);
  const nameFor = uniqueNames();
  const time = info.dated ? new Series(file, 'time', { units: UNIX_UNITS }, chunk) : undefined;
  const elapsed = new Series(file, 'elapsed', { units: 's' }, chunk);
  const channels = table.columns.map(({ channel, statistic, conversion }) => {
    const { intervalMs, ...setup } = setupOf(info, channel);
    const attributes = { name: channel.name, units: conversion.unit, statistic, interval_s: intervalMs / SECOND };
    const name = nameFor(statistic ? `${channel.name} ${statistic}` : channel.name);
    return new Series(group, name, { ...attributes, ...setup, simulated: Number(info.simulated) }, chunk);
  });
  const flush = (count: number): void => [time, elapsed, ...channels].forEach((series) => series?.flush(count));

  const zero = elapsedZero(info);
  let rows = 0;
  for (const { times, columns } of table.blocks()) {
    for (let row = 0; row < times.length; row++) {
      const at = rows++ % chunk;
      if (time) time.held[at] = times[row]! / SECOND;
      elapsed.held[at] = (times[row]! - zero) / SECOND;
      for (let column = 0; column < columns.length; column++) {
        const value = convert(columns[column]![row]!, table.columns[column]!.conversion);
        const rounded = decimals === undefined ? value : Number(formatFixed(value, decimals));
        channels[column]!.held[at] = Number.isFinite(value) ? rounded : NaN;
      }
      if (at === chunk - 1) flush(chunk);
    }
  }
  flush(rows % chunk);
  return rows;
}

function describeRun(file: h5.File, { source: { info }, options }: Table): void {
  const dated = info.dated && info.first !== null;
  setAttributes(file, {
    title: info.title,
    operator: info.operator,
    description: info.description,
    start: dated ? new ZoneOffsets(info.timeZone).iso(elapsedZero(info)) : undefined,
    time_zone: dated ? info.timeZone : undefined,
    simulated: Number(info.simulated),
    source: info.simulated ? SIMULATED : undefined,
    finished: Number(info.finished),
    row_interval_s: options.intervalMs && options.intervalMs / SECOND,
    software: SOFTWARE,
  });
  const devices = file.create_group('devices', true);
  const nameFor = uniqueNames();
  for (const { serial, calibrationDate, driverVersion } of devicesOf(info)) {
    const attributes = { serial, calibration_date: calibrationDate, driver_version: driverVersion };
    setAttributes(devices.create_group(nameFor(serial)), attributes);
  }
}

function writeEvents(file: h5.File, table: Table): void {
  const { info } = table.source;
  const events = [...eventsOf(table)];
  const group = file.create_group('events', true);
  const seconds = (name: string, units: string, ms: number[]): void =>
    setAttributes(group.create_dataset({ name, data: Float64Array.from(ms, (each) => each / SECOND) }), { units });
  const times = events.map(({ time }) => time);
  const lengths = events.map(({ time, end }) => (end ?? NaN) - time);
  const elapsed = times.map((time) => time - elapsedZero(info));
  if (info.dated) seconds('time', UNIX_UNITS, times);
  seconds('elapsed', 's', elapsed);
  seconds('length', 's', lengths);
  for (const name of ['kind', 'subject', 'message'] as const)
    group.create_dataset({
      name,
      data: events.map((event) => storable(event[name])),
      shape: [events.length],
      dtype: 'S',
    });
}

function setAttributes(target: h5.Group | h5.Dataset, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'string') target.create_attribute(name, storable(value));
    else if (value !== undefined) target.create_attribute(name, value, [], name.endsWith('_s') ? '<d' : '<i');
  }
}

/** A NUL would end the string. */
function storable(text: string): string {
  return text.replaceAll('\0', '\uFFFD');
}

/** Gives names that are valid within one group, and differ from each other. */
function uniqueNames(): (wanted: string) => string {
  const used = new Set<string>();
  return (wanted) => {
    const base = storable(wanted).replace(/\/|^\.{0,2}$/g, '_');
    let name = base;
    for (let copy = 2; used.has(name); copy++) name = `${base} (${copy})`;
    used.add(name);
    return name;
  };
}
