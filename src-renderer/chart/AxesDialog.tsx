import { useState, type ReactNode } from 'react';
import { Choices } from '../controls/Choices';
import { Dialog } from '../controls/Dialog';
import { NumberInput } from '../controls/NumberInput';
import { changeChart, type ChartView, type FixedAxis } from './chart-view';

/** Beyond these, an axis has no ticks that can be written. */
const LARGEST = 1e12;
const NARROWEST = 1e-6;

interface AxesDialogProps {
  run: string;
  view: ChartView;
  units: string[];
  dated: boolean;
  onClose(): void;
}

function problemOf({ min, max }: FixedAxis): string | null {
  if ([min, max].some((end) => end !== null && !(Math.abs(end) <= LARGEST)))
    return 'Type a number, such as 20,5, or leave the box empty.';
  return min !== null && max !== null && max - min < NARROWEST ? 'The highest value must be above the lowest.' : null;
}

export function AxesDialog({ run, view, units, dated, onClose }: AxesDialogProps): ReactNode {
  const [elapsed, setElapsed] = useState(view.elapsed);
  const [axes, setAxes] = useState(() => new Map(Object.entries(view.axes)));
  const endsOf = (unit: string): FixedAxis => axes.get(unit) ?? { min: null, max: null };
  const valid = units.every((unit) => !problemOf(endsOf(unit)));

  function apply(chosen: ChartView['axes']): void {
    changeChart(run, { elapsed, axes: chosen });
    onClose();
  }

  const endInput = (unit: string, end: keyof FixedAxis, label: string): ReactNode => {
    const set = (value: number | null): void =>
      setAxes((last) => new Map(last).set(unit, { ...endsOf(unit), [end]: value }));
    return (
      // An empty box and a mistyped one both give NaN, and only the text tells them apart.
      <label
        className="row"
        onChange={({ target }) => target instanceof HTMLInputElement && target.value.trim() === '' && set(null)}
      >
        {label}
        <NumberInput
          aria-label={`${label} ${unit}`}
          placeholder="Automatic"
          value={endsOf(unit)[end] ?? NaN}
          onChange={set}
        />
      </label>
    );
  };

  return (
    <Dialog
      title="Axes"
      onSubmit={() => valid && apply(Object.fromEntries(axes))}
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
      {units.map((unit) => (
        <fieldset key={unit} className="field">
          <legend>{unit ? `${unit} axis` : 'Axis with no unit'}</legend>
          <div className="row">
            {endInput(unit, 'min', 'Lowest')}
            {endInput(unit, 'max', 'Highest')}
          </div>
          <span className="problem" role="status">
            {problemOf(endsOf(unit))}
          </span>
        </fieldset>
      ))}
      <p className="hint">An end that is left empty follows the readings in view.</p>
    </Dialog>
  );
}
