import type { ReactNode } from 'react';
import { formulaKey } from '../../src-shared/calculations/formula-channels';
import { MAX_UNIT_LENGTH } from '../../src-shared/calculations/limits';
import { referencesOf } from '../../src-shared/formula/formula';
import type { ChannelInfo } from '../../src-shared/run/model';
import { MAX_NAME_LENGTH } from '../../src-shared/run/channels';
import type { FormulaChannel } from '../../src-shared/calculations/schema';
import { Callout } from '../controls/Callout';
import { Field } from '../controls/Field';
import { Flagged } from '../controls/Flagged';
import { previewMoment, Value, type EditorProps } from './editor';
import { FormulaInput } from './FormulaInput';
import { NoResult } from './LiveResult';

interface FormulaEditorProps extends EditorProps {
  formula: FormulaChannel;
  others: FormulaChannel[];
  onChange(formula: FormulaChannel): void;
  onRemove(): void;
}

const RESULTS = {
  temperature: 'A temperature',
  difference: 'A temperature difference',
  rate: 'A temperature change per minute',
  own: 'A value in my own unit',
} as const;

export function FormulaEditor(props: FormulaEditorProps): ReactNode {
  const { run, formula, review, preview, temperatureUnit, onChange } = props;
  const key = formulaKey(formula);
  const channel = review.channels.find((each) => each.key === key)!;
  const offered = review.channels.filter((each) => each !== channel);
  const readers = props.others.filter((other) => referencesOf(other).includes(key));
  const { result } = formula;
  const [first, second] = offered.map(({ name }) => `[${name}]`);

  function outcome(): ReactNode {
    if (review.problems.has(key))
      return (
        <span className="problem">
          <Flagged>{review.problems.get(key)}</Flagged>
        </span>
      );
    if (preview && preview[key] === undefined) return <NoResult />;
    return (
      <>
        {previewMoment(run)}: <Value value={preview?.[key]} channel={channel} unit={temperatureUnit} />
      </>
    );
  }

  function chooseResult(choice: keyof typeof RESULTS | ''): void {
    onChange({ ...formula, result: choice === 'own' ? { unit: '' } : choice || undefined });
  }

  return (
    <>
      {review.idle.has(key) && <Callout level="warning">{review.idle.get(key)}</Callout>}
      <div className="row formula-name">
        <Field label="Name">
          {(id) => (
            <input
              id={id}
              ref={formula.expression === '' ? selectOnce : undefined}
              maxLength={MAX_NAME_LENGTH}
              value={formula.name}
              onChange={({ target }) => onChange({ ...formula, name: target.value })}
            />
          )}
        </Field>
        <Field label="Colour">
          {(id) => (
            <input
              id={id}
              type="color"
              value={channel.color}
              onChange={({ target }) => onChange({ ...formula, color: target.value })}
            />
          )}
        </Field>
      </div>
      <FormulaInput
        label="Formula"
        placeholder={`Such as ${first} - ${second ?? 20}`}
        channels={offered}
        temperatureUnit={temperatureUnit}
        value={formula}
        result={outcome()}
        onChange={(typed) => onChange({ ...formula, ...typed })}
      />
      <div className="row">
        <Field label="The result is">
          {(id) => (
            <select
              id={id}
              value={typeof result === 'object' ? 'own' : (result ?? '')}
              onChange={({ target }) => chooseResult(target.value as keyof typeof RESULTS | '')}
            >
              <option value="">Automatic{!result && channel.derivation && ` (${inferred(channel)})`}</option>
              {Object.entries(RESULTS).map(([value, text]) => (
                <option key={value} value={value}>
                  {text}
                </option>
              ))}
            </select>
          )}
        </Field>
        {typeof result === 'object' && (
          <Field label="Unit">
            {(id) => (
              <input
                id={id}
                className="unit-input"
                placeholder="such as W"
                maxLength={MAX_UNIT_LENGTH}
                value={result.unit}
                onChange={({ target }) => onChange({ ...formula, result: { unit: target.value } })}
              />
            )}
          </Field>
        )}
      </div>
      <div className="row">
        <button type="button" disabled={readers.length > 0} onClick={props.onRemove}>
          Remove formula
        </button>
        {readers.length > 0 && (
          <span className="hint">First take it out of {readers.map(({ name }) => name).join(', ')}.</span>
        )}
      </div>
    </>
  );
}

function selectOnce(input: HTMLInputElement | null): void {
  if (!input || input.closest('fieldset')!.contains(document.activeElement)) return;
  input.focus();
  input.select();
}

function inferred({ quantity, unit }: ChannelInfo): string {
  if (quantity === 'other') return unit ? `a value in ${unit}` : 'a plain number';
  return RESULTS[quantity === 'difference' && unit.includes('/') ? 'rate' : quantity].toLowerCase();
}
