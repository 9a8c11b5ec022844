import { X } from 'lucide-react';
import { useState, type ClipboardEvent, type ReactNode } from 'react';
import { MAX_POINTS } from '../../src-shared/calculations/limits';
import { ambiguityIn, parseNumber } from '../../src-shared/basics/numbers';
import type { Point } from '../../src-shared/calculations/schema';
import { convert, convertBack, type Conversion } from '../../src-shared/thermocouples/temperature-units';
import { Flagged } from '../controls/Flagged';
import { NumberInput } from '../controls/NumberInput';

interface PointsTableProps {
  headings: [string, string];
  /** From the stored unit of both columns to the one on show. */
  conversion?: Conversion;
  growable: boolean;
  /** The present reading, for a button that copies it. NaN while there is none. */
  reading?: number;
  points: Point[];
  onChange(points: Point[]): void;
}

const AS_STORED: Conversion = { unit: '', scale: 1, offset: 0 };

export function blankPoints(): Point[] {
  return [
    [NaN, NaN],
    [NaN, NaN],
  ];
}

export function PointsTable(props: PointsTableProps): ReactNode {
  const { headings, conversion = AS_STORED, growable, reading, points, onChange } = props;
  const [refusal, setRefusal] = useState<string | null>(null);
  const set = (row: number, column: number, value: number): void =>
    onChange(points.with(row, points[row]!.with(column, value) as Point));

  function paste(event: ClipboardEvent, row: number): void {
    const lines = event.clipboardData.getData('text/plain').trim().split(/\r?\n/);
    if (lines.length < 2) return;
    event.preventDefault();
    const ambiguity = ambiguityIn(lines.join('\n'));
    if (ambiguity) return setRefusal(`Nothing was pasted: ${ambiguity} Or paste the table with decimal points.`);
    const pasted = lines.map((line): Point => {
      const cells = line.trim().split(/\s*[\t;]\s*|,? +/);
      const cell = (index: number): number =>
        convertBack((cells.length === 2 ? parseNumber(cells[index]!) : null) ?? NaN, conversion);
      return [cell(0), cell(1)];
    });
    const all = points.toSpliced(row, pasted.length, ...pasted);
    const most = growable ? MAX_POINTS : 2;
    if (all.length > most) return setRefusal(`That makes ${all.length} points, and ${most} fit here.`);
    setRefusal(null);
    // The box in use would go on showing what was typed in it.
    (event.target as HTMLElement).blur();
    onChange(all);
  }

  return (
    <>
      <table className="points">
        <thead>
          <tr>
            <th>{headings[0]}</th>
            <th>{headings[1]}</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {points.map((point, row) => (
            // Keyed by length too, so that no box keeps half-typed text when rows move.
            <tr key={`${row}/${points.length}`}>
              {point.map((value, column) => (
                <td key={column}>
                  <NumberInput
                    aria-label={`${headings[column]}, point ${row + 1}`}
                    value={conversion.offset ? Number(convert(value, conversion).toFixed(6)) : value}
                    onChange={(typed) => set(row, column, convertBack(typed, conversion))}
                    onPaste={(event) => paste(event, row)}
                  />
                </td>
              ))}
              <td>
                {reading !== undefined && (
                  <button
                    type="button"
                    className="quiet"
                    disabled={Number.isNaN(reading)}
                    onClick={() => set(row, 0, Number(reading.toFixed(3)))}
                  >
                    Use present reading
                  </button>
                )}
                {points.length > 2 && (
                  <button
                    type="button"
                    className="quiet"
                    aria-label={`Remove point ${row + 1}`}
                    onClick={() => onChange(points.toSpliced(row, 1))}
                  >
                    <X aria-hidden />
                  </button>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {refusal && (
        <p className="problem" role="alert">
          <Flagged>{refusal}</Flagged>
        </p>
      )}
      {growable && (
        <div className="row">
          <button
            type="button"
            disabled={points.length >= MAX_POINTS}
            onClick={() => onChange([...points, [NaN, NaN]])}
          >
            Add point
          </button>
          <span className="hint">Or paste two columns from a spreadsheet into the first box.</span>
        </div>
      )}
    </>
  );
}
