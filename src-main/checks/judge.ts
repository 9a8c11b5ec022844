import { worstOf, type CheckResult, type CheckResults } from '../../src-shared/checks/results';
import type { Check, CheckSet } from '../../src-shared/checks/model';
import { referenceKey } from '../../src-shared/formula/references';
import { SLOWEST_STREAM_MS } from '../../src-shared/run/channels';
import { shownChannels } from '../../src-shared/run/model';
import { clipBlock, firstAtOrAfter, type Block, type TimeRange } from '../../src-shared/run/readings';
import { conversionFor, FROM_CELSIUS } from '../../src-shared/thermocouples/temperature-units';
import { DAY, SECOND } from '../../src-shared/time/duration';
import { readRows } from '../recording/rows';
import type { ScanSource } from '../recording/scan-source';
import { shareOf, type Progress } from '../review/progress';
import type { Bench, Finder, Subject } from './figure';
import { Joiner } from './joiner';
import { Across, type WatchAcross } from './kinds/across';
import { hold } from './kinds/hold';
import { lethality, mkt } from './kinds/kinetic';
import { limit } from './kinds/limit';
import { excursions, timeAbove } from './kinds/outside';
import { slope } from './kinds/slope';
import { steady } from './kinds/steady';
import { uniformity } from './kinds/uniformity';
import { planOf, type Plan } from './plan';
import { resultOf, unjudged } from './result';
import { explainHole, type Scene } from './scene';
import { outagesIn, Series } from './series';

const KINDS = { limit, steady, hold, uniformity, 'time-above': timeAbove, slope, excursions, mkt, lethality };

/** How far one stream of a live run may be behind another without having missed a scan. Formulas wait for late units. */
const LATE_MS = 10 * SECOND;
/** What a gap with no end could have lasted. */
const ENDLESS_MS = 366 * DAY;

/** The channels of one stream that checks read, and who is given them. */
interface Tap {
  key: string;
  channels: Subject[];
  /** The last scan that has been read, the last that is known of, and up to when no other is expected. */
  taken: number;
  last: number;
  settled: number;
  takers: { range: TimeRange; take(block: Block, outages: number[]): void; settle?(until: number): void }[];
}

/** Makes a set of checks in one pass over a run, in constant memory. It can go on reading as the run grows. */
export class Judge {
  private readonly results: (() => CheckResult)[];
  private readonly taps = new Map<string, Tap>();
  private readonly series = new Map<string, Series>();
  private readonly watchers = new Map<string, WatchAcross[]>();
  private readonly basis: string;

  constructor(
    private readonly set: CheckSet,
    private scene: Scene,
  ) {
    this.basis = basisOf(set, scene);
    this.results = set.checks.map((check) => this.prepare(check, planOf(check, scene)));
  }

  /** Takes the run as it now stands. False if what has been read no longer holds, so that a new judge must start over. */
  follows(set: CheckSet, scene: Scene, source: ScanSource): boolean {
    if (basisOf(set, scene) !== this.basis) return false;
    for (const { key, taken, settled } of this.taps.values()) {
      if (settled <= taken) continue;
      const [late] = source.blocks(key, [], { from: taken + 1, to: settled });
      if (late) return false;
    }
    this.scene = scene;
    return true;
  }

  /** Reads what is new in a file. A run's files come in order, and `settle` follows the last. */
  read(source: ScanSource, lastOf: (stream: string) => number | null, onProgress: Progress): void {
    const { streams } = source.info;
    const shown = new Map(shownChannels(streams).map((channel) => [referenceKey(channel), channel]));
    const cursors = [...this.taps.values()].flatMap((tap) => {
      // Each of a run's files has its own calibrations. A channel that one lacks, or has in another unit, leaves a hole.
      const keys = tap.channels.flatMap((channel) => {
        const own = shown.get(referenceKey(channel));
        return own?.unit === channel.unit ? own.key : [];
      });
      if (keys.length < tap.channels.length) return [];
      const holding = streams.filter(({ channels }) => channels.some(({ key }) => keys.includes(key)));
      tap.last = Math.max(tap.last, ...holding.map(({ key }) => lastOf(key) ?? -Infinity));
      const from = Math.max(tap.taken + 1, Math.min(...tap.takers.map(({ range }) => range.from)));
      const to = Math.max(...tap.takers.map(({ range }) => range.to));
      return { tap, blocks: readRows(source, keys, { from, to }, undefined, 'fleeting') };
    });
    while (cursors.length > 0) {
      // The stream that is furthest behind, so that little has to wait to be joined.
      const cursor = cursors.reduce((behind, each) => (each.tap.taken < behind.tap.taken ? each : behind));
      const { tap } = cursor;
      const block = cursor.blocks.next().value as Block | undefined;
      if (!block) {
        cursors.splice(cursors.indexOf(cursor), 1);
        tap.taken = Math.max(tap.taken, tap.last);
        this.settleTap(tap, (source.info.last ?? -Infinity) - LATE_MS);
        continue;
      }
      const trusted = { times: block.times, columns: block.columns.map((_, at) => this.trusted(block, at, tap)) };
      const { intervalMs } = tap.channels[0]!;
      const outages = outagesIn(block.times, intervalMs);
      for (const { range, take } of tap.takers) {
        if (range.from <= block.times[0]! && range.to >= block.times.at(-1)!) take(trusted, outages);
        else {
          const part = clipBlock(trusted, range);
          if (part.times.length > 0) take(part, outagesIn(part.times, intervalMs));
        }
      }
      tap.taken = block.times.at(-1)!;
      onProgress(shareOf(tap.taken, this.scene.span!));
    }
  }

  /** The verdicts on what has been read. */
  verdicts(earlierFiles: string[]): CheckResults {
    const { set, scene } = this;
    if (!scene.openBecause) for (const tap of this.taps.values()) this.settleTap(tap, Infinity);
    const checks = this.results.map((result) => result());
    return {
      verdict: worstOf(checks.map(({ verdict }) => verdict)),
      ifEnded: worstOf(checks.map(({ ifEnded }) => ifEnded)),
      ended: !scene.openBecause,
      simulated: scene.info.simulated,
      name: set.name || null,
      temperatureUnit: set.temperatureUnit ?? 'C',
      earlierFiles,
      checks,
    };
  }

  private settleTap(tap: Tap, until: number): void {
    tap.settled = Math.max(tap.settled, until);
    for (const { range, settle } of tap.takers) settle?.(Math.max(tap.taken, until) >= range.to ? Infinity : until);
  }

  /** A probe that may be broken has no reading. */
  private trusted({ times, columns }: Block, column: number, { channels }: Tap): Float64Array {
    let values = columns[column]!;
    for (const { from, to } of this.scene.hints.get(referenceKey(channels[column]!)) ?? []) {
      if (from > times.at(-1)! || to < times[0]!) continue;
      if (values === columns[column]) values = values.slice();
      values.fill(NaN, firstAtOrAfter(times, from), firstAtOrAfter(times, to + 1));
    }
    return values;
  }

  private prepare(check: Check, plan: Plan | string): () => CheckResult {
    const temperatureUnit = this.set.temperatureUnit ?? 'C';
    if (typeof plan === 'string') return () => unjudged(check, FROM_CELSIUS[temperatureUnit].unit, plan);
    const { channels, ambient, range, awaits } = plan;
    const all = ambient ? [...channels, ambient] : channels;
    const conversion = conversionFor(channels[0]!, temperatureUnit);
    const isOpen = (): boolean =>
      this.scene.openBecause !== null &&
      all.some((channel) => Math.max(this.tapOf(channel).taken, this.tapOf(channel).settled) < range.to);
    const span = (): TimeRange => {
      const { span: run, endsInGap, openBecause } = this.scene;
      const end = openBecause ? run!.to : range.to < Infinity ? range.to : run!.to + (endsInGap ? ENDLESS_MS : 0);
      return { from: Math.max(range.from, run!.from), to: Math.min(range.to, end) };
    };
    const series = new Map(all.map((channel) => [channel, this.seriesOf(channel, range, span().from)]));
    const lateMs = (): number => (isOpen() && this.scene.info.streams.length > 1 ? LATE_MS : 0);
    const bench: Bench = {
      ...{ channels, ambient, conversion, span },
      measure: (channel, meter) => (series.get(channel)!.meters.push(meter), meter),
      join: (joined, onRows) => this.join(joined, range, onRows),
      across: (watch) => this.across(channels, range, watch),
      unknownOf: (channel) => series.get(channel)!.unknownUntil(span().to, lateMs()),
      lastScanOf: (channel) => {
        const { key, last } = this.tapOf(channel);
        return Math.min(range.to, last, this.scene.stoppedAt[key] ?? Infinity);
      },
    };
    const find = (KINDS[check.kind] as (check: Check, bench: Bench) => Finder)(check, bench);
    return () => {
      const { scene } = this;
      const result = resultOf(check, find(), {
        unit: conversion.unit,
        span: span(),
        reads: all,
        openBecause: isOpen() ? (awaits ?? scene.openBecause) : null,
        endsLater: check.to !== undefined || scene.endsInGap,
        awaitsNote: awaits !== undefined,
        explain: (doubt) => {
          const starts = all.map((channel) => bench.unknownOf(channel)?.first.from);
          return explainHole(scene, doubt, all.length > 1 && starts.every((from) => from === doubt.hole.from));
        },
      });
      for (const shown of [result.stretch, result.band]) if (shown) shown.to = Math.min(shown.to, scene.span!.to);
      if (result.stretch) result.stretch.from = Math.min(result.stretch.from, result.stretch.to);
      return result;
    };
  }

  private tapOf(channel: Subject): Tap {
    const { key } = this.scene.info.streams.find(({ channels }) => channels.some((each) => each.key === channel.key))!;
    if (!this.taps.has(key))
      this.taps.set(key, { key, channels: [], taken: -Infinity, last: -Infinity, settled: -Infinity, takers: [] });
    return this.taps.get(key)!;
  }

  private columnOf(channel: Subject): number {
    const { channels } = this.tapOf(channel);
    const column = channels.findIndex(({ key }) => key === channel.key);
    return column >= 0 ? column : channels.push(channel) - 1;
  }

  /** Checks over the same part share one. */
  private seriesOf(channel: Subject, range: TimeRange, from: number): Series {
    const id = `${range.from} ${range.to} ${channel.key}`;
    if (this.series.has(id)) return this.series.get(id)!;
    // Units are started and stopped one after another.
    const stagger = this.scene.info.streams.filter(({ device }) => device).length > 1 ? SLOWEST_STREAM_MS : 0;
    const series = new Series(from, channel.intervalMs, 1.5 * channel.intervalMs + stagger);
    const column = this.columnOf(channel);
    this.tapOf(channel).takers.push({
      range,
      take: ({ times, columns }, outages) => series.add(times, columns[column]!, outages),
    });
    this.series.set(id, series);
    return series;
  }

  /** Checks of the same channels over the same part share the work. */
  private across(channels: Subject[], range: TimeRange, watch: WatchAcross): void {
    const id = `${range.from} ${range.to} ${JSON.stringify(channels.map(({ key }) => key))}`;
    if (this.watchers.has(id)) return void this.watchers.get(id)!.push(watch);
    const [watchers, across] = [[watch], new Across()];
    this.watchers.set(id, watchers);
    this.join(channels, range, (rows) => {
      across.read(rows);
      for (const each of watchers) each(rows, across);
    });
  }

  private join(channels: Subject[], range: TimeRange, onRows: (rows: Block) => void): void {
    const parts = [...new Set(channels.map((channel) => this.tapOf(channel)))].map((tap) => {
      const own = channels.filter((channel) => this.tapOf(channel) === tap);
      const targets = own.map((channel) => channels.indexOf(channel));
      return { tap, targets, intervalMs: own[0]!.intervalMs, sources: own.map((channel) => this.columnOf(channel)) };
    });
    const joiner = new Joiner(parts, onRows);
    parts.forEach(({ tap, sources }, part) =>
      tap.takers.push({
        range,
        take: ({ times, columns }) => joiner.add(part, { times, columns: sources.map((column) => columns[column]!) }),
        settle: (until) => joiner.settle(part, until),
      }),
    );
  }
}

/** All that reading depends on, besides the readings. */
function basisOf(set: CheckSet, scene: Scene): string {
  const plans = set.checks.map((check) => planOf(check, scene));
  return JSON.stringify([set, plans, [...scene.hints], scene.processing, scene.span?.from, scene.openBecause]);
}
