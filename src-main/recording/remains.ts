import * as z from 'zod';
import { MISSING, type Block } from '../../src-shared/run/readings';
import type { ChannelInfo, RunDetails, RunEvent, StreamInfo } from '../../src-shared/run/model';
import { checksumOf, chunkChecksum, decodeTail, decodeTimes, decodeValues, type ChunkTimes } from './codec';
import type { Field, FoundRow, SqlitePages } from './sqlite-pages';

export interface FoundStream {
  info: StreamInfo;
  id: number;
  channelIds: number[];
  /** What the file claims to have had in chunks. */
  scans: number;
  lastTime: number | null;
}

const EVENT = z.object({ id: z.string(), kind: z.string(), time: z.number(), message: z.string() });
const CHANNEL = z.object({
  key: z.string(),
  name: z.string(),
  unit: z.string(),
  quantity: z.string(),
  color: z.string(),
});
const STREAM = z.object({ key: z.string(), intervalMs: z.number().positive() });

/** A row's field types, such as `nnnb`: number, string, blob, or `-` for null. */
function shapeOf(fields: Field[]): string {
  return fields.map((field) => (field === null ? '-' : typeof field === 'object' ? 'b' : (typeof field)[0])).join('');
}

function parseJson<Value>(text: Field | undefined, schema: z.ZodType): Value | undefined {
  try {
    const value: unknown = JSON.parse(String(text));
    return schema.safeParse(value).success ? (value as Value) : undefined;
  } catch {
    return undefined;
  }
}

/** What is left of a recording: every row that can be found, told apart by its shape and trusted by its checksum. */
export class Remains {
  details: Partial<RunDetails> | undefined;
  settings: unknown = null;
  readonly events = new Map<string, RunEvent>();
  private readonly streamRows = new Map<number, Omit<FoundStream, 'channelIds'>>();
  private readonly channelRows = new Map<number, { stream: number; info: ChannelInfo }>();
  private readonly chunks = new Map<number, ChunkTimes & { id: number; stream: number }>();
  /** The page of each chunk's readings, by `channel chunk`. They are read again when wanted, to keep memory small. */
  private readonly readingPages = new Map<string, number>();
  private readonly tails: { stream: number; time: number; data: Buffer }[] = [];

  constructor(
    private readonly pages: SqlitePages,
    onProgress: (fraction: number) => void,
  ) {
    for (let page = 1; page <= pages.count; page++) {
      for (const row of pages.rows(page)) this.sort(row, page);
      onProgress(page / pages.count);
    }
  }

  get streams(): FoundStream[] {
    const channels = [...this.channelRows].sort(([a], [b]) => a - b);
    return [...this.streamRows.values()]
      .sort((a, b) => a.id - b.id)
      .map((stream) => {
        const own = channels.filter(([, channel]) => channel.stream === stream.id);
        return {
          ...stream,
          channelIds: own.map(([id]) => id),
          info: { ...stream.info, channels: own.map(([, { info }]) => info) },
        };
      })
      .filter(({ channelIds }) => channelIds.length > 0);
  }

  /** A stream's blocks by first time; they can overlap. `lost` lists the columns that had to be filled with missing readings. */
  *blocks({ id, channelIds }: FoundStream): Generator<Block & { lost: number[]; firstScan?: number }> {
    const chunks = [...this.chunks.values()]
      .filter(({ stream }) => stream === id)
      .map((chunk) => ({ time: chunk.first_time, chunk }));
    for (const piece of [...chunks, ...this.tails.filter(({ stream }) => stream === id)].sort(
      (a, b) => a.time - b.time,
    )) {
      if ('data' in piece) {
        // With a channel's row lost, the columns of a tail cannot be told apart.
        const rowBytes = 8 * (channelIds.length + 1);
        const fits =
          piece.data.length % rowBytes === 0 && channelIds.at(-1)! - channelIds[0]! === channelIds.length - 1;
        if (fits) yield { ...decodeTail([piece.data], channelIds.length), lost: [] };
        continue;
      }
      const { chunk } = piece;
      const found = channelIds.map((channel) => this.readings(channel, chunk.id));
      yield {
        times: decodeTimes(chunk),
        columns: found.map((data) =>
          data ? decodeValues(data, chunk.scans) : new Float64Array(chunk.scans).fill(MISSING),
        ),
        lost: found.flatMap((data, column) => (data ? [] : column)),
        firstScan: chunk.first_scan,
      };
    }
  }

  private readings(channel: number, chunk: number): Buffer | undefined {
    const page = this.readingPages.get(`${channel} ${chunk}`);
    const rows = page === undefined ? [] : this.pages.rows(page);
    return rows.find(({ fields }) => fields[0] === channel && fields[1] === chunk && isSound(fields))?.fields[3] as
      Buffer | undefined;
  }

  private sort({ rowid, fields }: FoundRow, page: number): void {
    const shape = shapeOf(fields);
    const numbers = fields as number[];
    if (isSound(fields)) {
      if (rowid === null) this.tails.push({ stream: numbers[0]!, time: numbers[1]!, data: fields[3] as Buffer });
      else this.readingPages.set(`${numbers[0]} ${numbers[1]}`, page);
    } else if (shape === 'ss' && fields[0] === 'run') {
      this.details = parseJson(fields[1], z.object({ timeZone: z.string(), dated: z.boolean() })) ?? this.details;
    } else if (shape === 'ss' && fields[0] === 'settings') {
      this.settings = parseJson(fields[1], z.unknown()) ?? this.settings;
    } else if (rowid === null) {
      return;
    } else if (/^-n{6}[b-]$/.test(shape)) {
      const [, stream, first_scan, scans, first_time, last_time, checksum] = numbers as [
        number,
        number,
        number,
        number,
        number,
        number,
        number,
      ];
      const chunk = { id: rowid, stream, first_scan, scans, first_time, last_time, steps: fields[7] as Buffer | null };
      if (chunkChecksum(chunk) === checksum) this.chunks.set(rowid, chunk);
    } else if (/^-ssn[n-]{2}$/.test(shape)) {
      const info = parseJson<StreamInfo>(fields[2], STREAM);
      if (info)
        this.streamRows.set(rowid, { id: rowid, info, scans: numbers[3]!, lastTime: fields[5] as number | null });
    } else if (/^-nssn[n-]{4}$/.test(shape)) {
      const info = parseJson<ChannelInfo>(fields[3], CHANNEL);
      if (info) this.channelRows.set(rowid, { stream: numbers[1]!, info });
    } else if (shape === 'ssns') {
      const event = parseJson<RunEvent>(fields[3], EVENT);
      if (event && typeof this.events.get(event.id)?.end !== 'number') this.events.set(event.id, event);
    }
  }
}

/** Whether this is a row of `readings` or `tail` that passes its checksum. */
function isSound(fields: Field[]): boolean {
  return (
    shapeOf(fields) === 'nnnb' &&
    checksumOf(fields[3] as Buffer, fields[0] as number, fields[1] as number) === fields[2]
  );
}
