import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Average } from '../../src-shared/ipc/calculations';
import { LIVE } from '../../src-shared/ipc/names';
import type { ChannelInfo } from '../../src-shared/run/model';
import { FROM_CELSIUS, type TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { request } from '../bridge';
import { Callout } from '../controls/Callout';
import { Dialog } from '../controls/Dialog';
import { loadedOf } from '../query';
import { useLive } from '../stores/live';
import { useView } from '../stores/view';
import { Value } from './editor';

const WINDOW_MS = 10_000;
const SHORTEST_MS = 6000;
const STEADY_CELSIUS = 0.3;
/** More than any standard thermocouple and the unit together are off by. */
const FARTHEST_CELSIUS = 5;

interface IceBathDialogProps {
  run: string;
  raw: ChannelInfo;
  temperatureUnit: TemperatureUnit;
  /** With what the probe reads at 0 °C. */
  onMeasured(reading: number): void;
  onCancel(): void;
}

export function IceBathDialog({ run, raw, temperatureUnit, onMeasured, onCancel }: IceBathDialogProps): ReactNode {
  const live = run === LIVE;
  const selection = useView(run, (view) => view.selection);
  const { answer: average, failure } = loadedOf(
    useQuery<Average | null>({
      queryKey: [run, 'ice bath', raw.key],
      refetchInterval: live && 500,
      queryFn: async () => {
        const { now } = useLive.getState().status;
        const range = live ? { from: now - WINDOW_MS, to: now } : selection;
        return range && request('calculations.average', { run, channel: raw.key, from: range.from, to: range.to });
      },
    }),
  );
  const zero = `${FROM_CELSIUS[temperatureUnit].offset} ${FROM_CELSIUS[temperatureUnit].unit}`;
  const obstacle =
    failure ?? (live || selection ? obstacleOf(average, live) : 'No stretch of the chart is selected yet.');

  return (
    <Dialog
      title={`Ice bath: ${raw.name}`}
      onCancel={onCancel}
      onSubmit={() => average && onMeasured(average.mean)}
      footer={
        <>
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
          <button type="submit" className="primary" disabled={obstacle !== null}>
            {live ? `This probe is at ${zero} now` : `This probe was at ${zero} then`}
          </button>
        </>
      }
    >
      {live ? (
        <ol className="ice-steps">
          <li>Fill a cup with crushed ice. Add cold water until it just fills the gaps.</li>
          <li>Put the probe's tip in the middle, at least 5 cm deep and clear of the sides.</li>
          <li>Stir gently until the reading is steady.</li>
        </ol>
      ) : (
        <p>
          If the probe was in ice water during this run, first zoom the chart to that stretch, or put the cursors around
          it. Then come back here.
        </p>
      )}
      {average && (
        <p>
          <span className="ice-reading">
            <Value value={average.mean} channel={raw} unit={temperatureUnit} />
          </span>{' '}
          <span className="muted">uncalibrated, the mean of {live ? 'the last 10 s' : 'the selected stretch'}</span>
        </p>
      )}
      <Callout level={obstacle ? 'warning' : 'info'}>{obstacle ?? 'The reading is steady.'}</Callout>
    </Dialog>
  );
}

function obstacleOf(average: Average | null | undefined, live: boolean): string | null {
  if (!average) return live ? 'Waiting for a reading from this probe.' : 'The probe has no reading in that stretch.';
  if (Math.abs(average.mean) > FARTHEST_CELSIUS)
    return `That is too far from freezing. Check that this ${live ? 'is' : 'was'} the probe in the ice, and that its type is set correctly.`;
  if (average.max - average.min > STEADY_CELSIUS)
    return live
      ? 'The reading is still changing. Keep stirring.'
      : 'The reading changes there. Select a steadier stretch.';
  return live && average.spanMs < SHORTEST_MS ? 'Measuring. This takes a few seconds.' : null;
}
