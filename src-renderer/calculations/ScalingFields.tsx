import type { ReactNode } from 'react';
import { signalChannel } from '../../src-shared/calculations/adjustment';
import { BOARDS, BROKEN_LOOP_MA, MV_PER_MA, type Board } from '../../src-shared/calculations/board';
import { BOARD_RANGES, MAX_UNIT_LENGTH } from '../../src-shared/calculations/limits';
import type { ChannelInfo } from '../../src-shared/run/model';
import type { Adjustment, Point, Scaling } from '../../src-shared/calculations/schema';
import { Choices } from '../controls/Choices';
import { NumberInput } from '../controls/NumberInput';
import { FormulaInput } from './FormulaInput';
import { blankPoints, PointsTable } from './PointsTable';

interface ScalingFieldsProps {
  raw: ChannelInfo;
  adjustment: Adjustment;
  onChange(change: Adjustment): void;
}

export function ScalingFields({ raw, adjustment, onChange }: ScalingFieldsProps): ReactNode {
  const { board, scaling } = adjustment;
  const signal = signalChannel(raw, adjustment);

  function choose(kind: Scaling['kind'] | undefined): void {
    const unit = scaling?.unit ?? '';
    if (kind === undefined || kind === 'formula')
      return onChange({ scaling: kind && { kind, unit, expression: '[x]' } });
    const preset = board ? BOARDS[board.range].span.map((end): Point => [end, NaN]) : blankPoints();
    const points = scaling && 'points' in scaling ? scaling.points : preset;
    onChange({ scaling: { kind, unit, points: kind === 'table' ? points : [points[0]!, points.at(-1)!] } });
  }

  return (
    <>
      {raw.unit === 'mV' && (
        <BoardFields board={board} isChosenHere={!raw.type} onChange={(next) => onChange({ board: next })} />
      )}
      <section>
        <Choices
          label="Scaling to your own unit"
          options={[
            [undefined, 'None'],
            ['linear', 'Linear'],
            ['table', 'Table'],
            ['formula', 'Formula'],
          ]}
          value={scaling?.kind}
          onChange={choose}
        />
        {scaling && (
          <label className="row">
            Unit
            <input
              className="unit-input"
              placeholder="such as bar"
              maxLength={MAX_UNIT_LENGTH}
              value={scaling.unit}
              onChange={({ target }) => onChange({ scaling: { ...scaling, unit: target.value } })}
            />
          </label>
        )}
        {scaling?.kind === 'formula' && (
          <FormulaInput
            label={`Formula, where [x] is the signal${signal.unit && ` in ${signal.unit}`}`}
            channels={[signal]}
            temperatureUnit="C"
            value={scaling}
            result={false}
            onChange={({ expression }) => onChange({ scaling: { ...scaling, expression } })}
          />
        )}
        {scaling && scaling.kind !== 'formula' && (
          <PointsTable
            headings={[withUnit('Signal', signal.unit), withUnit('Stands for', scaling.unit)]}
            growable={scaling.kind === 'table'}
            points={scaling.points}
            onChange={(points) => onChange({ scaling: { ...scaling, points } })}
          />
        )}
      </section>
    </>
  );
}

function withUnit(heading: string, unit: string): string {
  return unit ? `${heading} (${unit})` : heading;
}

interface BoardFieldsProps {
  board?: Board;
  /** For imported millivolts, which have no sensor to choose. */
  isChosenHere: boolean;
  onChange(board?: Board): void;
}

function BoardFields({ board, isChosenHere, onChange }: BoardFieldsProps): ReactNode {
  if (!isChosenHere && board?.range !== '4-20mA') return null;
  return (
    <section>
      {isChosenHere && (
        <Choices
          label="Terminal board"
          options={[[undefined, 'None'], ...BOARD_RANGES.map((range) => [range, BOARDS[range].label] as const)]}
          value={board?.range}
          onChange={(range) => onChange(range && { range })}
        />
      )}
      {board?.range === '4-20mA' && (
        <div className="row wrap">
          <label className="row">
            mV per mA
            <NumberInput value={board.mvPerMa ?? MV_PER_MA} onChange={(mvPerMa) => onChange({ ...board, mvPerMa })} />
          </label>
          <span className="hint">
            Set the board's switch to on. Below {BROKEN_LOOP_MA} mA the loop counts as broken.
          </span>
        </div>
      )}
    </section>
  );
}
