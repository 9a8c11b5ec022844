import { closeSync, openSync, writeFileSync } from 'node:fs';
import { traceColor } from '../../../src-shared/run/colors';
import { plural } from '../../../src-shared/basics/numbers';
import { MISSING } from '../../../src-shared/run/readings';
import type { StreamInfo } from '../../../src-shared/run/model';
import { removeIfPresent } from '../../files';
import { withUniqueNames } from '../channels';
import { MAX_INDEX_BYTES, MAX_SETTINGS_BYTES, MEGABYTE } from '../limits';
import { noReadings, quoted, unknownFormat } from '../problems';
import type { Found, Reading } from '../reader';
import { SourceFile } from '../source-file';
import type { ImportTarget, StreamTarget } from '../target';
import { Archive, damagedCapture } from './archive';
import { parseBlockIndex, SLOTS, type BlockIndex, type SampleBlock } from './block-index';
import { parseMetadata, type CaptureChannel } from './metadata';

/** How far a member may run on past the last block that the index names. */
const UNUSED_BYTES = 64 * MEGABYTE;
const INFLATING_SHARE = 0.3;

type RecordedChannel = CaptureChannel & { blocks: SampleBlock[] };

function matchChannels(described: CaptureChannel[], index: BlockIndex, target: ImportTarget): RecordedChannel[] {
  const unmatched = new Map([...index.channels].map(([key, blocks]) => [key.slice(key.indexOf('.') + 1), blocks]));
  const recorded = described.flatMap((channel) => {
    const key = `${channel.serial.replaceAll('/', '|')}.${channel.identifier}`;
    const blocks = unmatched.get(key);
    unmatched.delete(key);
    if (!blocks && channel.enabled) target.note(`${quoted(channel.info.name)} has no samples, and was left out.`);
    return blocks ? [{ ...channel, blocks }] : [];
  });
  const skipped = [...unmatched.keys(), ...index.unknownKeys];
  if (skipped.length > 0) {
    const names = skipped.slice(0, 10).map(quoted).join(', ');
    if (recorded.length === 0) throw damagedCapture(`its settings do not describe ${names}`);
    target.warn(
      `Skipped ${plural(skipped.length, 'channel')} that the capture's settings do not describe: ${names}. ` +
        'To bring them along, export the capture from PicoLog as CSV and import that.',
    );
  }
  if (recorded.length === 0) throw noReadings();
  for (const { info, blocks, intervalMs } of recorded) {
    if (!info.unit)
      target.warn(`The capture does not give the unit of ${quoted(info.name)}. Its values are as stored.`);
    const span = SLOTS * intervalMs;
    if (blocks.some(({ start }, at) => at > 0 && start < blocks[at - 1]!.start + span))
      throw damagedCapture(`the blocks of ${quoted(info.name)} do not fit its interval`);
  }
  const severalLoggers = recorded.some(({ serial }) => serial !== recorded[0]!.serial);
  const infos = withUniqueNames(recorded.map(({ info }) => info));
  return recorded.map((channel, at) => ({
    ...channel,
    info: { ...infos[at]!, ...(severalLoggers && { color: traceColor(at) }) },
  }));
}

/** Neighbours on one logger whose blocks line up share a stream, so the channels keep their order. */
function groupChannels(channels: RecordedChannel[]): RecordedChannel[][] {
  const linesUp = ({ blocks, intervalMs }: RecordedChannel): boolean =>
    blocks.every(({ start }) => start % (SLOTS * intervalMs) === 0);
  const groups: RecordedChannel[][] = [];
  for (const channel of channels) {
    const last = groups.at(-1)?.[0];
    const joins = last?.serial === channel.serial && last.intervalMs === channel.intervalMs;
    if (joins && linesUp(last) && linesUp(channel)) groups.at(-1)!.push(channel);
    else groups.push([channel]);
  }
  return groups;
}

function streamsOf(groups: RecordedChannel[][]): StreamInfo[] {
  const counts = new Map<string, number>();
  return groups.map((group) => {
    const { serial, intervalMs } = group[0]!;
    const count = (counts.get(serial) ?? 0) + 1;
    counts.set(serial, count);
    const stream = { intervalMs, channels: group.map(({ info }) => info) };
    if (count > 1) return { ...stream, key: `${serial} (${count})` };
    const unknown = { calibrationDate: '', driverVersion: '', kernelDriverVersion: '', hardwareVersion: 0, variant: 0 };
    return { ...stream, key: serial, device: { ...unknown, serial, simulated: false } };
  });
}

/** Inflates the members one after another into a file, since their blocks are in no order. Returns where each starts. */
async function inflateSamples(
  archive: Archive,
  { reach }: BlockIndex,
  path: string,
  onProgress: (fraction: number) => void,
): Promise<Map<string, number>> {
  const total = [...reach.values()].reduce((sum, bytes) => sum + bytes, 1);
  const starts = new Map<string, number>();
  const descriptor = openSync(path, 'wx');
  try {
    let written = 0;
    let unused = 0;
    for (const [member, needed] of reach) {
      starts.set(member, written);
      const end = written + needed;
      await archive.read(member, (piece) => {
        const used = piece.subarray(0, end - written);
        if ((unused += piece.length - used.length) > UNUSED_BYTES)
          throw damagedCapture(`${quoted(member)} inflates to far more than its index describes`);
        writeFileSync(descriptor, used);
        onProgress((written += used.length) / total);
      });
      if (written < end) throw damagedCapture(`a block reaches past the end of ${quoted(member)}`);
    }
  } finally {
    closeSync(descriptor);
  }
  return starts;
}

function copySamples(group: RecordedChannel[], stream: StreamTarget, read: (block: SampleBlock) => Buffer): void {
  const { intervalMs } = group[0]!;
  const byStart = group.map(({ blocks }) => new Map(blocks.map((block) => [block.start, block])));
  const starts = [...new Set(byStart.flatMap((blocks) => [...blocks.keys()]))].sort((a, b) => a - b);
  const values = new Float64Array(group.length);
  for (const start of starts) {
    const columns = byStart.map((blocks) => (blocks.has(start) ? read(blocks.get(start)!) : Buffer.alloc(0)));
    for (let slot = 0; slot < SLOTS; slot++) {
      let any = false;
      for (let column = 0; column < columns.length; column++) {
        const value = 4 * slot < columns[column]!.length ? columns[column]!.readFloatBE(4 * slot) : MISSING;
        values[column] = Number.isFinite(value) ? value : MISSING;
        any ||= Number.isFinite(value);
      }
      if (any) stream.add(start + slot * intervalMs, values);
    }
  }
}

/** Reads a PicoLog 6 `.picolog` file. */
export async function readCapture({ file, target, onProgress }: Reading): Promise<Found> {
  const archive = new Archive(file);
  if (!archive.has('metadata.json')) throw unknownFormat('it is a tar archive, but not a PicoLog capture');
  const { start, timeZone, channels, extras } = parseMetadata(await archive.json('metadata.json', MAX_SETTINGS_BYTES));
  const index = parseBlockIndex(await archive.json('data-map.json.gz', MAX_INDEX_BYTES));
  const groups = groupChannels(matchChannels(channels, index, target));
  if (extras.length > 0) target.warn(`The capture's ${extras.join(' and ')} were not imported.`);
  const streams = target.begin({ origin: start, ...(timeZone && { timeZone }) }, streamsOf(groups));

  const scratch = `${target.partial}-samples`;
  let samples: SourceFile | undefined;
  try {
    const starts = await inflateSamples(archive, index, scratch, (done) => onProgress(INFLATING_SHARE * done));
    samples = new SourceFile(scratch);
    let copied = 0;
    const read = ({ member, offset, length }: SampleBlock): Buffer => {
      onProgress(INFLATING_SHARE + ((1 - INFLATING_SHARE) * (copied += length)) / (samples!.size || 1));
      return samples!.read(starts.get(member)! + offset, length);
    };
    groups.forEach((group, at) => copySamples(group, streams[at]!, read));
  } finally {
    samples?.close();
    removeIfPresent(scratch);
  }
  return { format: 'PicoLog 6 capture' };
}
