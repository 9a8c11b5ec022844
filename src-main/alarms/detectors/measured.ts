import { amount, conversionsOf, type MeasuredCondition } from '../../../src-shared/alarms/conditions';
import { RateWindow } from '../../../src-shared/formula/rate';
import type { LiveStatus } from '../../../src-shared/run/live';
import { isOutOfRange, MISSING, rangeWord, type Batch } from '../../../src-shared/run/readings';
import type { ChannelInfo } from '../../../src-shared/run/model';
import type { Conversion } from '../../../src-shared/thermocouples/temperature-units';
import { despiteRange } from './out-of-range';
import { isSilent, locate, verdictOn, type Detector, type Judge, type Scene } from './detector';

/** Compares one channel's readings, or their rate of change, with limits. */
export class MeasuredDetector implements Detector {
  readonly channels: readonly ChannelInfo[];
  private readonly stream: string;
  private readonly column: number;
  private readonly rate: RateWindow | undefined;
  private readonly conversion: Conversion;
  private value = MISSING;

  constructor(
    private readonly when: MeasuredCondition,
    private readonly channel: ChannelInfo,
    private readonly scene: Scene,
  ) {
    const { stream, column } = locate(scene, channel);
    this.channels = [channel];
    this.stream = stream.key;
    this.column = column;
    this.rate = when.type === 'rate' ? new RateWindow(when.windowMs, stream.intervalMs) : undefined;
    this.conversion = conversionsOf(channel, scene.unit)[this.rate ? 'rate' : 'level'];
  }

  check(batches: readonly Batch[], status: LiveStatus, judge: Judge): void {
    for (const { stream, times, columns } of batches) {
      if (stream !== this.stream) continue;
      columns[this.column]!.forEach((stored, row) => {
        const time = times[row]!;
        if (this.rate) this.value = this.rate.add(this.scene.steady(time), stored);
        else this.value = Number.isNaN(stored) ? despiteRange(this.channel.key, this.scene, status) : stored;
        const verdict = verdictOn(excessOf(this.when, this.value), this.when.hysteresis);
        // A reading that is out of range may trip the alarm. It never clears it, since it may be a fault.
        judge(time, verdict === 'beyond' || Number.isFinite(stored) ? verdict : 'unknown');
      });
    }
    if (isSilent(status, this.channel)) judge(status.now, 'unknown');
  }

  explain(): { cause: string; channels: string[] } {
    const value = isOutOfRange(this.value) ? rangeWord(this.value) : amount(this.value, this.conversion, 5);
    return {
      cause: `${this.channel.name} ${this.rate ? 'changed by' : 'was'} ${value}.`,
      channels: [this.channel.key],
    };
  }
}

function excessOf(when: MeasuredCondition, value: number): number {
  if (when.type === 'band') return Math.max(value - when.high, when.low - value);
  if (when.type === 'rate')
    return { rising: value, falling: -value, either: Math.abs(value) }[when.direction] - when.limit;
  return when.type === 'high' ? value - when.limit : when.limit - value;
}
