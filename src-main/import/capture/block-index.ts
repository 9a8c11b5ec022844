import { MAX_COLUMNS, MAX_SAMPLE_BYTES, MAX_TIME } from '../limits';
import { quoted, tooLarge, Unreadable } from '../problems';
import { damagedCapture } from './archive';

export const SLOTS = 1000;
const BLOCK_BYTES = 4 * SLOTS;

export interface SampleBlock {
  /** The time of its first slot. */
  start: number;
  member: string;
  offset: number;
  length: number;
}

export interface BlockIndex {
  /** Raw blocks in time order, by `<device type>.<serial>.<channel identifier>`. */
  channels: Map<string, SampleBlock[]>;
  /** For each member with raw blocks, how far into it the index reaches. */
  reach: Map<string, number>;
  /** Keys that are not those of a block. */
  unknownKeys: string[];
}

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

export function parseBlockIndex(json: unknown): BlockIndex {
  if (!Array.isArray(json)) throw damagedCapture('its index is not a list');
  const index: BlockIndex = { channels: new Map(), reach: new Map(), unknownKeys: [] };
  const withSamples = new Set<string>();
  for (const entry of json as unknown[]) {
    const [key, place] = Array.isArray(entry) ? (entry as unknown[]) : [];
    const [member, offset, length] = Array.isArray(place) ? (place as unknown[]) : [];
    if (typeof key !== 'string' || typeof member !== 'string' || !isCount(offset) || !isCount(length))
      throw damagedCapture('an entry of its index cannot be read');
    index.reach.set(member, Math.max(index.reach.get(member) ?? 0, offset + length));
    const [, channel, factor, start] = /^(.{1,500})\/(\d{1,9})\/(\d{1,20})$/.exec(key) ?? [];
    if (channel === undefined) index.unknownKeys.push(key);
    if (channel === undefined || factor !== '1') continue;
    if (length > BLOCK_BYTES || length % 4 !== 0 || Number(start) > MAX_TIME)
      throw damagedCapture(`block ${quoted(key)} has an impossible length or time`);
    if (!index.channels.has(channel)) index.channels.set(channel, []);
    index.channels.get(channel)!.push({ start: Number(start), member, offset, length });
    withSamples.add(member);
  }
  if (index.channels.size > MAX_COLUMNS)
    throw new Unreadable('too-large', `it has more than the limit of ${MAX_COLUMNS} channels.`);
  for (const blocks of index.channels.values()) blocks.sort((a, b) => a.start - b.start);
  for (const member of index.reach.keys()) if (!withSamples.has(member)) index.reach.delete(member);
  const inflated = [...index.reach.values()].reduce((sum, bytes) => sum + bytes, 0);
  if (inflated > MAX_SAMPLE_BYTES) throw tooLarge('its sample data, once inflated,', MAX_SAMPLE_BYTES);
  // Otherwise a small file could name the same bytes without end.
  if ([...index.channels.values()].flat().reduce((sum, { length }) => sum + length, 0) > inflated)
    throw damagedCapture('blocks of its index overlap');
  return index;
}
