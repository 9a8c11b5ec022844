import type { ChannelInfo } from '../../src-shared/run';
import type { Band, ChannelStatistics, Extreme } from '../../src-shared/statistics';
import { convert, convertBack, FROM_CELSIUS, type Conversion } from '../../src-shared/units';

const ZERO_CELSIUS = FROM_CELSIUS.K.offset;

/** ΔH / R in kelvin, for the customary activation energy of 83.144 kJ/mol. */
const ACTIVATION = 10_000;

/** Gathers one channel's figures from its scans, given in time order. */
export class ChannelAccumulator {
  private count = 0;
  private overRange = 0;
  private min: Extreme = { value: Infinity, time: 0 };
  private max: Extreme = { value: -Infinity, time: 0 };
  private mean = 0;
  /** The sum of squared distances from the mean. */
  private squares = 0;
  /** The sum of reaction rates, relative to that at the maximum so that it cannot underflow. */
  private rates = 0;
  private readonly time = { belowMs: 0, withinMs: 0, aboveMs: 0 };
  private previous = NaN;
  private readonly low: number;
  private readonly high: number;

  constructor(
    private readonly channel: ChannelInfo,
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

  /** `steps` holds the time from the scan before to each scan: zero for the first, and across an outage. */
  add(times: Float64Array, steps: Float64Array, values: Float64Array): void {
    const maxBefore = this.max.value;
    this.addTime(steps, values);
    this.addMoments(times, values);
    if (this.channel.quantity === 'temperature' && this.count > 0) this.addRates(values, maxBefore);
  }

  result(): ChannelStatistics {
    const { channel, conversion, count, time } = this;
    const shown = (extreme: Extreme): Extreme | null =>
      count > 0 ? { value: convert(extreme.value, conversion), time: extreme.time } : null;
    const hasKinetic = channel.quantity === 'temperature' && count > 0 && this.min.value > -ZERO_CELSIUS;
    const kinetic = 1 / (1 / (this.max.value + ZERO_CELSIUS) - Math.log(this.rates / count) / ACTIVATION);
    return {
      key: channel.key,
      name: channel.name,
      unit: conversion.unit,
      count,
      overRange: this.overRange,
      min: shown(this.min),
      max: shown(this.max),
      mean: count > 0 ? convert(this.mean, conversion) : null,
      deviation: count > 1 ? Math.sqrt(this.squares / (count - 1)) * conversion.scale : null,
      kinetic: hasKinetic ? convert(kinetic - ZERO_CELSIUS, conversion) : null,
      measuredMs: time.belowMs + time.withinMs + time.aboveMs,
      band: this.band ? { ...time } : null,
    };
  }

  private addTime(steps: Float64Array, values: Float64Array): void {
    const { low, high } = this;
    let { belowMs, withinMs, aboveMs } = this.time;
    let { previous } = this;
    for (let index = 0; index < values.length; index++) {
      if (Number.isFinite(previous)) {
        if (previous < low) belowMs += steps[index]!;
        else if (previous > high) aboveMs += steps[index]!;
        else withinMs += steps[index]!;
      }
      previous = values[index]!;
    }
    this.previous = previous;
    Object.assign(this.time, { belowMs, withinMs, aboveMs });
  }

  // Two passes over a block, merged as Chan et al. do: a plain sum of squares loses a small deviation on a large mean.
  private addMoments(times: Float64Array, values: Float64Array): void {
    let count = 0;
    let sum = 0;
    let min = Infinity;
    let max = -Infinity;
    for (let index = 0; index < values.length; index++) {
      const value = values[index]!;
      if (Number.isFinite(value)) {
        count++;
        sum += value;
        if (value < min) min = value;
        if (value > max) max = value;
      } else if (!Number.isNaN(value)) this.overRange++;
    }
    if (count === 0) return;
    if (min < this.min.value) this.min = { value: min, time: times[values.indexOf(min)]! };
    if (max > this.max.value) this.max = { value: max, time: times[values.indexOf(max)]! };
    const mean = sum / count;
    let squares = 0;
    for (let index = 0; index < values.length; index++) {
      const distance = values[index]! - mean;
      if (Number.isFinite(distance)) squares += distance * distance;
    }
    const shift = mean - this.mean;
    const share = count / (this.count + count);
    this.squares += squares + shift * shift * this.count * share;
    this.mean += shift * share;
    this.count += count;
  }

  private addRates(values: Float64Array, maxBefore: number): void {
    const reference = ACTIVATION / (this.max.value + ZERO_CELSIUS);
    let rates = this.rates && this.rates * Math.exp(reference - ACTIVATION / (maxBefore + ZERO_CELSIUS));
    for (let index = 0; index < values.length; index++) {
      const value = values[index]!;
      if (Number.isFinite(value)) rates += Math.exp(reference - ACTIVATION / (value + ZERO_CELSIUS));
    }
    this.rates = rates;
  }
}
