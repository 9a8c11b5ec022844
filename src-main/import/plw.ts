// PicoLog 5's recording. The layout comes from its manual and from other readers, not from a real file.
import { DAY, HOUR, MINUTE, SECOND } from '../../src-shared/time/duration';
import { plural } from '../../src-shared/basics/numbers';
import { MISSING } from '../../src-shared/run/readings';
import { describeColumns, type NamedColumn } from './channels';
import { MAX_SETTINGS_BYTES, MAX_TIME, MEGABYTE } from './limits';
import { givenZone, shownZone, zoneNote } from './local-time';
import { LoggerClock } from './logger-clock';
import { noReadings, tooLarge, Unreadable } from './problems';
import type { Found, Reading } from './reader';
import { decodeText, type SourceFile } from './source-file';
import { quantile, RepeatedTimes, stepsOf, usualStep } from './spacing';

const UNIT_MS = [1e-12, 1e-9, 1e-6, 1e-3, 1, SECOND, MINUTE, HOUR];
const DAY_NUMBER_OF_1970 = 719_163;
const MISSING_AT_OR_BELOW = Math.fround(-2e29);
const SAMPLED_RECORDS = 2000;

interface Header {
  bytes: number;
  parameters: number[];
  /** The records that it says were written. */
  records: number;
  recordBytes: number;
  interval: number;
  unitMs: number;
  settingsBytes: number;
  /** On the recording computer's clock. Null where the header has no plausible date. */
  start: number | null;
  notes: string;
}

function refused(cause: string): Unreadable {
  return new Unreadable(
    'damaged',
    `it starts like a PicoLog 5 recording, but ${cause}. Open it in PicoLog 5's player, export it as text, and import that.`,
  );
}

function readHeader(file: SourceFile): Header {
  const head = file.read(0, 1684);
  if (head.length < 484) throw refused('its header is cut short');
  const [bytes, version, count] = [head.readUInt16LE(0), head.readUInt32LE(42), head.readUInt32LE(46)];
  if (version < 1 || version > 5) throw refused(`its version, ${version}, is not known`);
  const [slots, notesBytes] = version < 3 ? [50, 200] : [250, 1000];
  const at = 50 + 2 * slots;
  if (bytes > file.size || bytes < at + 52 + notesBytes) throw refused('its header is cut short');
  if (count < 1 || count > slots) throw refused(`it claims ${plural(count, 'channel')}`);
  const recordBytes = head.readUInt32LE(at + 28);
  if (recordBytes !== 4 + 4 * count) throw refused('its record length does not match its channels');
  const unitMs = UNIT_MS[head.readUInt16LE(at + 16)];
  if (unitMs === undefined) throw refused('its unit of time is not known');
  const start = (head.readUInt32LE(at + 36) - DAY_NUMBER_OF_1970) * DAY + head.readUInt32LE(at + 40) * SECOND;
  return {
    bytes,
    parameters: Array.from({ length: count }, (_, index) => head.readUInt16LE(50 + 2 * index)),
    records: head.readUInt32LE(at + 4),
    recordBytes,
    interval: head.readUInt32LE(at + 12),
    unitMs,
    settingsBytes: head.readUInt32LE(at + 32),
    start: start > 0 && start < Date.UTC(2200, 0) ? start : null,
    notes: decodeText(head.subarray(at + 52, at + 52 + notesBytes))
      .split('\0')[0]!
      .trim(),
  };
}

/** INI text, keyed as `section/key` in lower case. */
function parseSettings(text: string): Map<string, string> {
  const settings = new Map<string, string>();
  let section = '';
  for (const line of text.split(/[\r\n\0]/).map((each) => each.trim())) {
    const equals = line.indexOf('=');
    if (line.startsWith('[') && line.endsWith(']')) section = line.slice(1, -1);
    else if (equals > 0 && section)
      settings.set(`${section}/${line.slice(0, equals).trim()}`.toLowerCase(), line.slice(equals + 1).trim());
  }
  return settings;
}

function readSettings(file: SourceFile, { bytes, settingsBytes }: Header): Map<string, string> {
  if (settingsBytes > file.size - bytes) return new Map();
  if (settingsBytes > MAX_SETTINGS_BYTES) throw tooLarge('its settings text', MAX_SETTINGS_BYTES);
  const settings = parseSettings(decodeText(file.read(file.size - settingsBytes, settingsBytes)));
  // After a crash these bytes are readings, which can look like a section by chance.
  return [...settings.keys()].some((key) => /^(general|parameter \d+)\//.test(key)) ? settings : new Map();
}

function columnOf(settings: Map<string, string>, parameter: number): NamedColumn {
  const get = (key: string): string | undefined => settings.get(`parameter ${parameter}/${key}`);
  return {
    name: get('name') || `Parameter ${parameter}`,
    unit: get('scaledunits') || get('userunits') || get('inputunits') || get('units') || '',
  };
}

export function readPlw({ file, options, target, onProgress }: Reading): Found {
  const header = readHeader(file);
  const { recordBytes, unitMs, interval } = header;
  const settings = readSettings(file, header);
  const room = file.size - header.bytes - (settings.size > 0 ? header.settingsBytes : 0);
  const count = Math.min(header.records, Math.floor(room / recordBytes));
  if (count === 0) throw noReadings();

  function visitRecords(from: number, to: number, visit: (bytes: Buffer, at: number, record: number) => void): void {
    const perRead = Math.floor(MEGABYTE / recordBytes);
    for (let first = from; first < to; first += perRead) {
      const bytes = file.read(header.bytes + first * recordBytes, Math.min(perRead, to - first) * recordBytes);
      for (let at = 0; at < bytes.length; at += recordBytes) visit(bytes, at, first + at / recordBytes);
      onProgress(done / count);
    }
  }

  // A recording that has wrapped round has its oldest record in the middle.
  let done = 0;
  let oldest = 0;
  let previous = 0;
  const ticks: number[] = [];
  visitRecords(0, count, (bytes, at, record) => {
    const tick = bytes.readUInt32LE(at);
    if (record < SAMPLED_RECORDS) ticks.push(tick);
    if (tick < previous && oldest === 0) oldest = record;
    previous = tick;
  });
  const countsSamples = interval > 1 && quantile(stepsOf(ticks), 0.5) === 1;
  const tickMs = unitMs * (countsSamples ? interval : 1);
  if (interval > 0 && interval * unitMs < 1) throw refused('its samples are less than 1 ms apart');

  target.warn('The layout of .plw files is unconfirmed on a real file. Check a few readings against PicoLog 5.');
  if (count < header.records)
    target.warn(`The file is cut short: it holds ${count} of its ${plural(header.records, 'record')}.`);
  if (settings.size === 0) target.warn('The file has lost its settings, so its channels have no names or units.');
  const zone = givenZone(options);
  if (header.start !== null) target.note(zoneNote(zone), 'timeZone');
  const origin = header.start === null ? 0 : new LoggerClock(zone).toUtc(header.start);
  const timeZone = shownZone(zone, origin);
  const { channels, temperatureUnit, scales } = describeColumns(
    header.parameters.map((each) => columnOf(settings, each)),
  );
  const intervalMs = Math.ceil(ticks.length > 2 ? usualStep(ticks.map((tick) => tick * tickMs)) : interval * unitMs);
  const [stream] = target.begin(
    { dated: header.start !== null, origin, timeZone, temperatureUnit, description: header.notes },
    [{ key: 'imported', intervalMs: intervalMs || SECOND, channels }],
    scales,
  );

  const repeats = new RepeatedTimes();
  const values = new Float64Array(channels.length);
  previous = 0;
  const store = (bytes: Buffer, at: number, record: number): void => {
    const tick = bytes.readUInt32LE(at);
    const time = origin + Math.round(tick * tickMs);
    if (tick < previous || time > MAX_TIME) throw refused(`the time of record ${record + 1} is out of order`);
    previous = tick;
    for (let column = 0; column < values.length; column++) {
      const value = bytes.readFloatLE(at + 4 + 4 * column);
      values[column] = value > MISSING_AT_OR_BELOW && value < Infinity ? value : MISSING;
    }
    stream!.add(repeats.separate(time), values);
    done++;
  };
  visitRecords(oldest, count, store);
  visitRecords(0, oldest, store);
  repeats.report(target);
  return { format: 'PicoLog 5 recording' };
}
