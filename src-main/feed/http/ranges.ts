import type { FeedScan, FeedTrace } from '../../../src-shared/formats/feed';
import { clamp } from '../../../src-shared/basics/numbers';
import type { TimeRange } from '../../../src-shared/run/readings';
import { conversionFor } from '../../../src-shared/thermocouples/temperature-units';
import type { ScanSource } from '../../recording/scan-source';
import { readTraces } from '../../recording/traces';
import { isoTime, shownValue } from '../messages';
import type { Present } from '../present';
import { chosenChannels, readScans } from '../scans';
import type { Turns } from '../turns';
import type { History } from './history';
import { Query } from './query';
import { Refusal } from './refusal';

const MOST_SCANS = 1000;
const MOST_POINTS = 2000;
/** Of one answer, over all its channels. */
const MOST_VALUES = 10_000;

export interface Page {
  scans: FeedScan[];
  /** The path and query of the next page, if there is one. */
  next: string | null;
}

/** Answers requests for a range of time. */
export class Ranges {
  constructor(
    private readonly present: Present,
    private readonly history: History,
    private readonly turns: Turns,
  ) {}

  async page({ pathname, searchParams }: URL): Promise<Page> {
    const { query, range, names } = this.parse(searchParams, 'limit');
    const limit = query.count('limit', MOST_SCANS) ?? MOST_SCANS;
    const scans: FeedScan[] = [];
    // A recording that a reading started also holds the last scans of the monitoring before it.
    const after: Record<string, number> = {};
    let values = 0;
    let next: string | null = null;
    await this.visit(range, (source) => {
      for (const { time, streams, message } of readScans(source, { range, names, after })) {
        values += message.channels.length;
        if (scans.length === limit || (values > MOST_VALUES && scans.length > 0)) {
          const rest = new URLSearchParams([...searchParams].filter(([name]) => name !== 'last' && name !== 'token'));
          rest.set('from', message.time);
          next = `${pathname}?${rest.toString()}`;
          return 'stop';
        }
        scans.push(message);
        for (const key of streams) after[key] = time;
      }
      return 'go on';
    });
    return { scans, next };
  }

  async reduced({ searchParams }: URL): Promise<{ from: string; to: string; channels: FeedTrace[] }> {
    const { query, range, names } = this.parse(searchParams, 'points');
    const points = query.count('points', MOST_POINTS) ?? 500;
    const from = Math.min(Math.max(range.from, this.history.start), range.to);
    const to = clamp(this.present.session.timeline.now(), from, range.to);
    const traces = new Map<string, FeedTrace>();
    await this.visit(range, (source) => {
      const { temperatureUnit, simulated } = source.info;
      const channels = chosenChannels(source.info, names);
      const width = clamp(Math.floor(MOST_VALUES / channels.length), 1, points);
      for (const trace of readTraces(source, { from, to, width, channels: channels.map(({ key }) => key) })) {
        const channel = channels.find(({ key }) => key === trace.channel)!;
        const conversion = conversionFor(channel, temperatureUnit);
        const label = { name: channel.name, unit: conversion.unit, simulated };
        const joined = traces.get(JSON.stringify(label)) ?? { ...label, points: [] };
        traces.set(JSON.stringify(label), joined);
        const reach = (to - from) / width;
        const previous = Date.parse(joined.points.at(-1)?.time ?? '');
        const { intervalMs } = source.info.streams.find((stream) => stream.channels.includes(channel))!;
        trace.times.forEach((time, index) => {
          if (time < from || time > to) return;
          joined.points.push({
            time: isoTime(Math.round(time)),
            min: shownValue(trace.min[index]!, conversion),
            max: shownValue(trace.max[index]!, conversion),
            mean: shownValue(trace.mean[index]!, conversion),
            afterGap: trace.breaks[index] === 1 || (index === 0 && time - previous > 1.5 * Math.max(intervalMs, reach)),
          });
        });
      }
      return 'go on';
    });
    return { from: isoTime(from), to: isoTime(to), channels: [...traces.values()] };
  }

  private parse(parameters: URLSearchParams, size: string): { query: Query; range: TimeRange; names: string[] } {
    const query = new Query(parameters, ['from', 'to', 'last', 'channel', size]);
    const [from, to, last] = [query.time('from'), query.time('to'), query.duration('last')];
    if (from !== undefined && last !== undefined) throw new Refusal(400, 'Give "from" or "last", not both.');
    const start = last === undefined ? 0 : (to ?? this.present.session.timeline.now()) - last;
    const range = { from: from ?? start, to: to ?? Infinity };
    if (range.from > range.to) throw new Refusal(400, '"from" must not be later than "to".');

    const names = parameters.getAll('channel');
    const known = this.present.status().channels.map(({ name }) => name);
    const unknown = names.find((name) => !known.includes(name));
    if (unknown !== undefined) throw new Refusal(400, `No channel is named "${unknown}". /api/latest lists the names.`);
    return { query, range, names };
  }

  /** Reads each stretch that may have scans in the range, in a turn of its own. */
  private async visit(range: TimeRange, read: (source: ScanSource) => 'stop' | 'go on'): Promise<void> {
    for (const stretch of this.history.stretches.filter(({ end }) => end >= range.from)) {
      const [outcome] = await this.turns.take(() =>
        this.history.attempt(stretch, (store) => [
          store.read((source) => ((source.info.first ?? -Infinity) > range.to ? 'stop' : read(source))),
        ]),
      );
      if (outcome === 'stop') return;
    }
  }
}
