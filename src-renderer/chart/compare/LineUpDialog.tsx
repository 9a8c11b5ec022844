import { useState, type ReactNode } from 'react';
import { messageOf } from '../../../src-shared/basics/errors';
import { DAY } from '../../../src-shared/time/duration';
import { Choices } from '../../controls/Choices';
import { Dialog } from '../../controls/Dialog';
import { DurationInput } from '../../controls/DurationInput';
import { Field } from '../../controls/Field';
import { changeChart } from '../chart-view';
import type { LineUp, LineUpWay, Runs } from './line-up';
import { useLineUpOnCrossing } from './line-up-on-crossing';
import { useLineUpOnNotes } from './line-up-on-notes';

const FARTHEST_MS = 3650 * DAY;

const WAYS: [LineUpWay, string][] = [
  ['note', 'A note'],
  ['crossing', 'A level'],
  ['time', 'A time'],
  ['starts', 'Their starts'],
];

export function LineUpDialog({ slideMs, ...runs }: Runs & { slideMs: number }): ReactNode {
  const [way, setWay] = useState<LineUpWay>('note');
  const [typedMs, setTypedMs] = useState(slideMs);
  const [problem, setProblem] = useState<string | null>(null);
  const ways: Record<LineUpWay, LineUp> = {
    note: useLineUpOnNotes(runs),
    crossing: useLineUpOnCrossing(runs),
    time: {
      slide: Math.abs(typedMs) <= FARTHEST_MS ? async () => typedMs : null,
      fields: (
        <Field
          label="Slide the earlier run by"
          hint="From where the starts line up. A minus sign slides it to the left."
        >
          {(id) => <DurationInput id={id} units={['s', 'min', 'h', 'd']} value={typedMs} onChange={setTypedMs} />}
        </Field>
      ),
    },
    starts: { slide: async () => 0, fields: <p>Both runs begin at 00:00:00.</p> },
  };
  const { slide, fields } = ways[way];
  const close = (): void => changeChart(runs.run, { liningUp: false });
  const apply = (): void =>
    void slide?.().then(
      (found) => changeChart(runs.run, { slideMs: found, liningUp: false }),
      (error: unknown) => setProblem(messageOf(error)),
    );

  return (
    <Dialog
      title="Line up the two runs"
      width={580}
      onSubmit={apply}
      onCancel={close}
      footer={
        <>
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button className="primary" disabled={!slide}>
            Line up
          </button>
        </>
      }
    >
      <div className="stack line-up" onChange={() => setProblem(null)}>
        <Choices label="Line them up on" options={WAYS} value={way} onChange={setWay} />
        {fields}
        {problem && (
          <p className="problem" role="alert">
            {problem}
          </p>
        )}
      </div>
    </Dialog>
  );
}
