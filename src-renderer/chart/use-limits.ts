import { useMemo } from 'react';
import { convert } from '../../src-shared/thermocouples/temperature-units';
import { useAlarmLimits } from '../alarms/use-alarm-limits';
import { useCheckLimits } from '../checks/on-chart';
import { axisOf } from './places';
import type { Series } from './series';
import type { Limit } from './value-axes';

/** The alarm limits of the channels on show, and a check's. One that several channels share is listed once. */
export function useLimits(run: string, shown: Series[]): Limit[] {
  const stored = useAlarmLimits(run);
  const ofCheck = useCheckLimits(run, shown);
  return useMemo(() => {
    const limits = stored.flatMap(({ channel, value, label, severity }): Limit[] => {
      const series = shown.find(({ id }) => id === channel);
      return series ? [{ axis: axisOf(series), value: convert(value, series.conversion), label, severity }] : [];
    });
    return [...new Map([...ofCheck, ...limits].map((limit) => [JSON.stringify(limit), limit])).values()];
  }, [stored, shown, ofCheck]);
}
