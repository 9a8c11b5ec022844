import { amount, conversionsOf, type MeasuredCondition } from '../../../src-shared/alarms/conditions';
import { RateWindow } from '../../../src-shared/formula/rate';
import type { LiveStatus } from '../../../src-shared/run/live';
import { MISSING, OVER_RANGE, type Batch } from '../../../src-shared/run/readings';
import type { ChannelInfo } from '../../../src-shared/run/model';
import type { Conversion } from '../../../src-shared/thermocouples/temperature-units';
import { assumeHigh } from './assume-high';
import { isSilent, locate, verdictOn, type Detector, type Judge, type Scene } from './detector';

/** Compares one channel's readings, or their rate of change, with limits. */
export class MeasuredDetector implements Detector {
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
    this.stream = stream.key;
    this.column = column;
    this.rate = when.type === 'rate' ? new RateWindow(when.windowMs, stream.intervalMs) : undefined;
    this.conversion = conversionsOf(channel, scene.unit)[this.rate ? 'rate' : 'level'];
  }

  check(batches: readonly Batch[], status: LiveStatus, judge: Judge): void {
    for (const { stream, times, columns } of batches) {
      if (stream !== this.stream) continue;
      columns[this.column]!.forEach((stored, row) => {
        const reading = Number.isNaN(stored) && this.hidesOverRange(status) ? OVER_RANGE : stored;
        this.value = this.rate ? this.rate.add(times[row]!, reading) : reading;
        judge(times[row]!, verdictOn(excessOf(this.when, this.value), this.when.hysteresis));
      });
    }
    if (isSilent(status, this.channel)) judge(status.now, 'unknown');
  }

  explain(): { cause: string; channels: string[] } {
    const value = this.value === OVER_RANGE ? 'over-range' : amount(this.value, this.conversion, 5);
    return {
      cause: `${this.channel.name} ${this.rate ? 'changed by' : 'was'} ${value}.`,
      channels: [this.channel.key],
    };
  }

  private hidesOverRange(status: LiveStatus): boolean {
    const { when, channel, scene } = this;
    if (when.type !== 'high' && when.type !== 'band') return false;
    const isFormula = scene.formulas.some((formula) => formula.channel.key === channel.key);
    return isFormula && excessOf(when, assumeHigh(channel.key, scene, status)) > 0;
  }
}

/** Over-range is above every limit, but is no proof that a low reading has recovered. */
function excessOf(when: MeasuredCondition, value: number): number {
  if (when.type === 'band') return Math.max(value - when.high, when.low - value);
  if (when.type === 'rate')
    return { rising: value, falling: -value, either: Math.abs(value) }[when.direction] - when.limit;
  if (when.type === 'high') return value - when.limit;
  return value === OVER_RANGE ? MISSING : when.limit - value;
}
