import { useState, type ReactNode } from 'react';
import { Choices } from '../controls/Choices';
import { Dialog } from '../controls/Dialog';
import { NumberInput } from '../controls/NumberInput';
import { changeChart, type ChartView, type FixedAxis } from './chart-view';
import { axisNameOf, axisOf } from './places';
import type { Series } from './series';

/** Beyond these, an axis has no ticks that can be written. */
const LARGEST = 1e12;
const NARROWEST = 1e-6;

interface AxesDialogProps {
  run: string;
  view: ChartView;
  series: Series[];
  dated: boolean;
  onClose(): void;
}

function problemOf({ min, max }: FixedAxis): string | null {
  if ([min, max].some((end) => end !== null && !(Math.abs(end) <= LARGEST)))
    return 'Type a number, such as 20,5, or leave the box empty.';
  return min !== null && max !== null && max - min < NARROWEST ? 'The highest value must be above the lowest.' : null;
}

export function AxesDialog({ run, view, series, dated, onClose }: AxesDialogProps): ReactNode {
  const [elapsed, setElapsed] = useState(view.elapsed);
  const [axes, setAxes] = useState(() => new Map(Object.entries(view.axes)));
  const rank = ({ placement, between }: Series): number => (between ? 3 : { main: 0, second: 1, pane: 2 }[placement]);
  const names = new Map(series.toSorted((a, b) => rank(a) - rank(b)).map((own) => [axisOf(own), axisNameOf(own)]));
  const endsOf = (axis: string): FixedAxis => axes.get(axis) ?? { min: null, max: null };
  const valid = [...names.keys()].every((axis) => !problemOf(endsOf(axis)));

  function apply(chosen: ChartView['axes']): void {
    changeChart(run, { elapsed, axes: chosen });
    onClose();
  }

  const endInput = (axis: string, end: keyof FixedAxis, label: string): ReactNode => {
    const set = (value: number | null): void =>
      setAxes((last) => new Map(last).set(axis, { ...endsOf(axis), [end]: value }));
    return (
      // An empty box and a mistyped one both give NaN, and only the text tells them apart.
      <label
        className="row"
        onChange={({ target }) => target instanceof HTMLInputElement && target.value.trim() === '' && set(null)}
      >
        {label}
        <NumberInput
          aria-label={`${label} ${names.get(axis)}`}
          placeholder="Automatic"
          value={endsOf(axis)[end] ?? NaN}
          onChange={set}
        />
      </label>
    );
  };

  return (
    <Dialog
      title="Axes"
      onSubmit={() => valid && apply(Object.fromEntries([...axes].filter(([, ends]) => !problemOf(ends))))}
      onCancel={onClose}
      footer={
        <>
          <button type="button" onClick={() => apply({})}>
            All automatic
          </button>
          <span className="spacer" />
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button className="primary" disabled={!valid}>
            OK
          </button>
        </>
      }
    >
      {dated && (
        <Choices
          label="Time axis"
          options={[
            [false, 'Clock time'],
            [true, 'Elapsed time'],
          ]}
          value={elapsed}
          onChange={setElapsed}
        />
      )}
      {[...names].map(([axis, name]) => (
        <fieldset key={axis} className="field">
          <legend>{name ? `Axis: ${name}` : 'Axis with no unit'}</legend>
          <div className="row">
            {endInput(axis, 'min', 'Lowest')}
            {endInput(axis, 'max', 'Highest')}
          </div>
          <span className="problem" role="status">
            {problemOf(endsOf(axis))}
          </span>
        </fieldset>
      ))}
      <p className="hint">
        An end that is left empty follows the readings in view. To put a channel on a second axis or in a pane of its
        own, press the arrow beside its name.
      </p>
    </Dialog>
  );
}
