import './calculations.css';
import { useMemo, useState, type ReactNode } from 'react';
import { formulaKey } from '../../src-shared/calculations/formula-channels';
import { MAX_FORMULAS } from '../../src-shared/calculations/limits';
import { codeOf, messageOf } from '../../src-shared/basics/errors';
import { COLD_JUNCTION } from '../../src-shared/thermocouples/inputs';
import type { Calculations } from '../../src-shared/ipc/calculations';
import { LIVE } from '../../src-shared/ipc/names';
import type { Adjustment } from '../../src-shared/calculations/schema';
import { request, usePush } from '../bridge';
import { Callout } from '../controls/Callout';
import { Dialog } from '../controls/Dialog';
import { fileName } from '../format';
import { useRequest } from '../query';
import { useIsRecording } from '../stores/live';
import { AdjustmentEditor } from './AdjustmentEditor';
import { CalculationList } from './CalculationList';
import { reviewDraft, type Draft } from './draft';
import { FormulaEditor } from './FormulaEditor';
import { LeftOut } from './LeftOut';

interface CalculationsDialogProps {
  run: string;
  calculations: Calculations;
  onClose(): void;
}

export function CalculationsDialog({ run, calculations, onClose }: CalculationsDialogProps): ReactNode {
  const { processing, rawStreams, temperatureUnit } = calculations;
  const inputs = rawStreams.flatMap(({ channels }) =>
    channels.filter(({ input, key }) => input !== COLD_JUNCTION || processing.channels?.[key]),
  );
  const [draft, setDraft] = useState<Draft>({ channels: {}, formulas: [], ...processing });
  const [selected, select] = useState(inputs[0]?.key);
  const [progress, setProgress] = useState<number | null>(null);
  const [failure, setFailure] = useState<string | null>(null);
  const live = run === LIVE;
  const locked = useIsRecording() && live;
  const busy = progress !== null;
  const review = useMemo(() => reviewDraft(draft, rawStreams), [draft, rawStreams]);
  const preview = useRequest(
    'calculations.preview',
    { run, processing: review.sound },
    { everyMs: live ? 500 : undefined },
  );
  usePush('calculations.progress', (fraction) => setProgress((before) => (before === null ? null : fraction)));

  const input = inputs.find(({ key }) => key === selected);
  const formula = draft.formulas.find((each) => formulaKey(each) === selected);
  const shared = { run, review, temperatureUnit, preview: preview.answer ?? undefined };
  const change = (part: Partial<Draft>): void => {
    setDraft({ ...draft, ...part });
    setFailure(null);
  };
  const adjust = (key: string, adjustment: Adjustment): void =>
    change({ channels: { ...draft.channels, [key]: adjustment } });

  function addFormula(): void {
    let number = 1;
    while (review.channels.some(({ name }) => name === `Formula ${number}`)) number++;
    const added = { id: crypto.randomUUID().slice(0, 8), name: `Formula ${number}`, expression: '' };
    change({ formulas: [...draft.formulas, added] });
    select(formulaKey(added));
  }

  async function apply(): Promise<void> {
    const [problem] = review.problems;
    if (problem) {
      select(problem[0]);
      return setFailure(problem[1]);
    }
    if (live && JSON.stringify(review.sound) === JSON.stringify({ channels: {}, formulas: [], ...processing }))
      return onClose();
    setProgress(0);
    try {
      await request('calculations.apply', { run, processing: review.sound });
      onClose();
    } catch (error) {
      setFailure(codeOf(error) === 'cancelled' ? 'Cancelled. The recording is as it was.' : messageOf(error));
      setProgress(null);
    }
  }
  const cancel = (): void => (busy ? void request('calculations.cancel') : onClose());

  return (
    <Dialog
      title="Calculations"
      width={920}
      aside={<span className="muted ellipsis">{live ? 'Live channels and new recordings' : fileName(run)}</span>}
      onCancel={cancel}
      onSubmit={() => void apply()}
      footer={
        <>
          {busy && !live ? (
            <label className="row spacer">
              Recalculating <progress className="spacer" value={progress} />
            </label>
          ) : (
            <span className="hint spacer">The raw readings are always kept, so all of this can be changed later.</span>
          )}
          <button type="button" onClick={cancel}>
            {locked ? 'Close' : 'Cancel'}
          </button>
          {!locked && (
            <button type="submit" className="primary" disabled={busy}>
              {live ? 'OK' : 'Apply to recording'}
            </button>
          )}
        </>
      }
    >
      {locked && (
        <Callout level="info">
          Calculations cannot change while recording. After Stop, open the recording and correct them here: the whole
          run is recalculated.
        </Callout>
      )}
      <div className="calculations">
        <CalculationList
          inputs={inputs}
          draft={draft}
          review={review}
          selected={selected}
          onSelect={select}
          onAdd={locked || busy || draft.formulas.length >= MAX_FORMULAS ? undefined : addFormula}
        />
        <fieldset key={selected} className="calculation-editor stack" disabled={locked || busy}>
          {input && (
            <AdjustmentEditor
              {...shared}
              raw={input}
              intervalMs={rawStreams.find(({ channels }) => channels.includes(input))!.intervalMs}
              adjustment={draft.channels[input.key] ?? { type: input.type }}
              onChange={(adjustment) => adjust(input.key, adjustment)}
            />
          )}
          {formula && (
            <FormulaEditor
              {...shared}
              formula={formula}
              others={draft.formulas.filter((each) => each !== formula)}
              onChange={(next) => change({ formulas: draft.formulas.map((each) => (each === formula ? next : each)) })}
              onRemove={() => {
                change({ formulas: draft.formulas.filter((each) => each !== formula) });
                select(inputs[0]?.key);
              }}
            />
          )}
          {!input && !formula && selected && review.idle.has(selected) && (
            <LeftOut
              message={review.idle.get(selected)!}
              onRemove={() => {
                adjust(selected, {});
                select(inputs[0]?.key);
              }}
            />
          )}
        </fieldset>
      </div>
      {(failure ?? preview.failure) && <Callout level="error">{failure ?? preview.failure}</Callout>}
    </Dialog>
  );
}
