import type { ReactNode } from 'react';
import { describeInputKey, formulaKey } from '../../src-shared/calculations/formula-channels';
import { typedFormula } from '../../src-shared/formula/formula';
import { channelWithKey } from '../../src-shared/formula/references';
import type { ChannelInfo } from '../../src-shared/run/model';
import type { Adjustment } from '../../src-shared/calculations/schema';
import { Flagged } from '../controls/Flagged';
import { Swatch } from '../controls/Swatch';
import type { Draft, Review } from './draft';

interface CalculationListProps {
  inputs: ChannelInfo[];
  draft: Draft;
  review: Review;
  selected: string | undefined;
  onSelect(key: string): void;
  onAdd: (() => void) | undefined;
}

export function CalculationList({ inputs, draft, review, selected, onSelect, onAdd }: CalculationListProps): ReactNode {
  const entry = (key: string, summary: string): ReactNode => {
    const channel = channelWithKey(key, review.channels);
    const warning = review.problems.has(key) ? 'Not complete' : review.idle.has(key) && 'Left out';
    return (
      <button
        key={key}
        ref={key === selected ? reveal : undefined}
        type="button"
        aria-current={key === selected}
        onClick={() => onSelect(key)}
      >
        <span className="row">
          {channel && <Swatch color={channel.color} />}
          <span className="ellipsis">{channel?.name ?? describeInputKey(key)}</span>
        </span>
        <span className="hint ellipsis">{warning ? <Flagged>{warning}</Flagged> : summary}</span>
      </button>
    );
  };
  const gone = Object.keys(draft.channels).filter((key) => review.idle.has(key) && !channelWithKey(key, inputs));
  return (
    <div className="calculation-side">
      <nav className="calculation-list" aria-label="Channels and formulas">
        <h3>Channels</h3>
        {inputs.map(({ key }) => entry(key, summaryOf(draft.channels[key] ?? {})))}
        {gone.map((key) => entry(key, ''))}
        {draft.formulas.length > 0 && <h3>Formulas</h3>}
        {draft.formulas.map((formula) => entry(formulaKey(formula), typedFormula(formula, review.channels)))}
      </nav>
      <button type="button" disabled={!onAdd} onClick={onAdd}>
        Add formula
      </button>
    </div>
  );
}

function reveal(entry: HTMLElement | null): void {
  entry?.scrollIntoView({ block: 'nearest' });
}

function summaryOf({ correction, calibration, board, scaling, filter }: Adjustment): string {
  return [correction && 'corrected', calibration && 'calibrated', (board ?? scaling) && 'scaled', filter && 'filtered']
    .filter(Boolean)
    .join(', ');
}
