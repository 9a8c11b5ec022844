// Small files in PicoLog's binary formats.
import { gzipSync } from 'node:zlib';

export function tar(members: Record<string, Buffer>) {
  const blocks = Object.entries(members).flatMap(([name, data]) => {
    const header = Buffer.alloc(512);
    header.write(name);
    header.write(data.length.toString(8).padStart(11, '0'), 124);
    header.write('0', 156);
    header.write('ustar  ', 257);
    return [header, data, Buffer.alloc(-data.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export interface CapturedChannel {
  identifier: string;
  interval: number;
  samples: (readonly [time: number, value: number])[];
  serial?: string;
  fields?: object;
}

export const CAPTURE_START = 1_700_000_000_250;

/** The members of a `.picolog` file. Its blocks are listed newest first, in two parts, among overview blocks. */
export function captureMembers(channels: CapturedChannel[], changeIndex = (index: any[]) => index) {
  const parts: Buffer[][] = [[], []];
  const index: unknown[] = [];
  const devices = new Map<string, Record<string, unknown>>();
  channels.forEach(({ identifier, interval, samples, serial = 'AB123/456', fields }, order) => {
    const blocks = new Map<number, Buffer>();
    for (const [time, value] of samples) {
      const start = time - (time % (1000 * interval));
      if (!blocks.has(start)) blocks.set(start, Buffer.alloc(4000, '7fc00000', 'hex'));
      blocks.get(start)!.writeFloatBE(value, (4 * (time - start)) / interval);
    }
    const key = `tc-08.${serial.replace('/', '|')}.${identifier}`;
    for (const [start, block] of blocks) {
      const part = (start / 1000 / interval) % 2;
      index.unshift([`${key}/1/${start}`, [`1.${part}.gz`, 4000 * (parts[part]!.push(block) - 1), 4000]]);
      index.unshift([`${key}/10/${start}`, ['10.0.gz', 0, 8000]]);
    }
    const channel = { channelIdentifier: identifier, deviceSerial: serial, enabled: true, input: 'thermo-k', order };
    devices.set(serial, {
      [`input ${identifier}`]: { ...channel, captureConfig: { interval }, ...fields },
      serialInternal: serial,
      ...devices.get(serial),
    });
  });
  const metadata = {
    startDate: new Date(CAPTURE_START).toISOString(),
    timezone: 'Europe/Dublin',
    devices: { items: [...devices.values()] },
  };
  return {
    'metadata.json': Buffer.from(JSON.stringify(metadata)),
    'data-map.json.gz': gzipSync(JSON.stringify(changeIndex(index))),
    '1.0.gz': gzipSync(Buffer.concat(parts[0]!)),
    '1.1.gz': gzipSync(Buffer.concat(parts[1]!)),
  };
}

export const PLW_SETTINGS =
  'tail of an old copy\r\n[Parameter 3]\r\nName=Old\r\n[General]\r\nNoOfParameters=2\r\n' +
  '[Parameter 3]\r\nNAME=Öfen\r\nScaledUnits=\r\nInputUnits=°C\r\n[Parameter 1]\r\nName=Flow\r\nUserUnits=l/min\r\n';

/** A `.plw` file of parameters 3 and 1, started on 2021-07-29 at 01:00, with times in seconds. */
export function plw(
  records: number[][],
  { version = 5, interval = 10, count = records.length, settings = PLW_SETTINGS } = {},
) {
  const [size, at] = version < 3 ? [484, 150] : [1684, 550];
  const header = Buffer.alloc(size);
  header.writeUInt16LE(size);
  header.write('PicoLog for Windows', 2);
  const words = {
    42: version,
    46: 2,
    50: 3 + (1 << 16),
    [at]: count,
    [at + 4]: count,
    [at + 12]: interval,
    [at + 16]: 5,
  };
  const more = { [at + 28]: 12, [at + 32]: PLW_SETTINGS.length, [at + 36]: 738_000, [at + 40]: 3600 };
  for (const [offset, value] of Object.entries({ ...words, ...more })) header.writeUInt32LE(value, Number(offset));
  header.write('Batch 7', at + 52);
  const body = records.map(([time, ...values]) =>
    Buffer.concat([Buffer.from(Uint32Array.of(time!).buffer), Buffer.from(Float32Array.from(values).buffer)]),
  );
  return Buffer.concat([header, ...body, Buffer.from(settings, 'latin1')]);
}

/** A whole `.picolog` file, with two readings of one channel. */
export const CAPTURE = tar(
  captureMembers([
    {
      identifier: 'ch1',
      interval: 1000,
      samples: [
        [1.7e12, 20],
        [1.7e12 + 1000, 21],
      ],
    },
  ]),
);
