import { isOutage } from '../../src-shared/run/readings';
import type { ChannelInfo } from '../../src-shared/run/model';
import type { Band, ChannelStatistics, Extreme } from '../../src-shared/review/statistics';
import { convert, convertBack, type Conversion } from '../../src-shared/thermocouples/temperature-units';
import { ACTIVATION, digestOf, extendDigest, msBetween, ZERO_CELSIUS, type Digest } from '../recording/digest';

type BandTimes = NonNullable<ChannelStatistics['band']>;

/** Gathers one channel's figures from its scans, or their digests, given in time order. */
export class ChannelAccumulator {
  private total: Digest | undefined;
  private readonly time: BandTimes = { belowMs: 0, withinMs: 0, aboveMs: 0 };
  private readonly low: number;
  private readonly high: number;

  constructor(
    private readonly channel: ChannelInfo,
    private readonly intervalMs: number,
    private readonly conversion: Conversion,
    private readonly band: Band | undefined,
  ) {
    // A reading of 25.1 is stored as the nearest float32, and must still be on a limit of 25.1.
    const forms = (limit: number): number[] => {
      const stored = Number(convertBack(limit, conversion).toFixed(10));
      return [stored, Math.fround(stored)];
    };
    this.low = Math.min(...forms(band?.low ?? -Infinity));
    this.high = Math.max(...forms(band?.high ?? Infinity));
  }

  /** Whether a limit lies among the readings, so that only they can say how long was spent on each side. */
  needsScans({ count, min, max }: Digest): boolean {
    return count > 0 && this.sideOf(min) !== this.sideOf(max);
  }

  /** For a digest that needs no scans. */
  addDigest(digest: Digest): void {
    this.time[this.sideOf(digest.min)] += digest.measuredMs;
    this.merge(digest);
  }

  addScans(
    times: Float64Array,
    values: Float64Array,
    digest: Digest = digestOf(times, values, this.channel, this.intervalMs),
  ): void {
    const { low, high, intervalMs } = this;
    let [belowMs, aboveMs] = [0, 0];
    for (let index = 0; index < values.length - 1; index++) {
      const value = values[index]!;
      if (!Number.isFinite(value) || isOutage(times[index]!, times[index + 1]!, intervalMs)) continue;
      if (value < low) belowMs += times[index + 1]! - times[index]!;
      else if (value > high) aboveMs += times[index + 1]! - times[index]!;
    }
    this.time.belowMs += belowMs;
    this.time.aboveMs += aboveMs;
    this.time.withinMs += digest.measuredMs - belowMs - aboveMs;
    this.merge(digest);
  }

  result(): ChannelStatistics {
    const { channel, conversion, total } = this;
    const good = total?.count ? total : null;
    const extreme = (value: number, time: number): Extreme => ({ value: convert(value, conversion), time });
    const hasKinetic = good && channel.quantity === 'temperature' && good.min > -ZERO_CELSIUS;
    return {
      key: channel.key,
      name: channel.name,
      unit: conversion.unit,
      count: total?.count ?? 0,
      overRange: total?.overRange ?? 0,
      min: good && extreme(good.min, good.minTime),
      max: good && extreme(good.max, good.maxTime),
      mean: good && convert(good.mean, conversion),
      deviation: good && good.count > 1 ? Math.sqrt(good.squares / (good.count - 1)) * conversion.scale : null,
      kinetic: hasKinetic ? convert(kineticCelsius(good), conversion) : null,
      measuredMs: total?.measuredMs ?? 0,
      band: this.band ? { ...this.time } : null,
    };
  }

  private sideOf(value: number): keyof BandTimes {
    return value < this.low ? 'belowMs' : value > this.high ? 'aboveMs' : 'withinMs';
  }

  private merge(digest: Digest): void {
    const { total, intervalMs } = this;
    if (total) {
      this.time[this.sideOf(total.last)] += msBetween(total, digest, intervalMs);
      extendDigest(total, digest, intervalMs);
    } else this.total = { ...digest };
  }
}

function kineticCelsius({ max, rates, count }: Digest): number {
  return 1 / (1 / (max + ZERO_CELSIUS) - Math.log(rates / count) / ACTIVATION) - ZERO_CELSIUS;
}
