import type { ReactNode } from 'react';
import type { Preview } from '../../src-shared/ipc/calculations';
import { LIVE } from '../../src-shared/ipc/names';
import type { ChannelInfo } from '../../src-shared/run/model';
import { conversionFor, type TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { formatValue } from '../format';
import type { Review } from './draft';

/** What the editors of a channel and of a formula both need. */
export interface EditorProps {
  run: string;
  review: Review;
  temperatureUnit: TemperatureUnit;
  /** Absent while it is being worked out. */
  preview: Preview | undefined;
}

export function previewMoment(run: string): string {
  return run === LIVE ? 'Now' : 'At the end of the run';
}

interface ValueProps {
  value: number | undefined;
  channel: ChannelInfo;
  unit: TemperatureUnit;
}

export function Value({ value, channel, unit }: ValueProps): ReactNode {
  return (
    <strong className="numeric">
      {formatValue(value ?? null, channel, unit)} {conversionFor(channel, unit).unit}
    </strong>
  );
}
