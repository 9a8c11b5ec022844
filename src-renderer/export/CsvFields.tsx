import type { ReactNode } from 'react';
import type { CsvStyle } from '../../src-shared/formats/export';
import { Select } from './Select';

const SEPARATORS = [
  ['comma', 'Comma'],
  ['semicolon', 'Semicolon'],
  ['tab', 'Tab'],
] as const;

const MARKS = [
  ['point', 'Point (21.5)'],
  ['comma', 'Comma (21,5)'],
] as const;

interface CsvFieldsProps {
  style: CsvStyle;
  onChange(change: Partial<CsvStyle>): void;
}

export function DecimalMarkField({ style, onChange }: CsvFieldsProps): ReactNode {
  return (
    <Select
      label="Decimal mark"
      options={MARKS}
      value={style.decimalMark}
      onChange={(decimalMark) => onChange({ decimalMark })}
    />
  );
}

export function CsvFields({ style, excel, onChange }: CsvFieldsProps & { excel: CsvStyle }): ReactNode {
  const fits = style.separator === excel.separator && style.decimalMark === excel.decimalMark;
  return (
    <>
      <Select
        label="Separator"
        options={SEPARATORS}
        value={style.separator}
        onChange={(separator) => onChange({ separator })}
      />
      <DecimalMarkField style={style} onChange={onChange} />
      <div className="export-excel">
        {fits ? (
          <span className="hint">As this computer’s Excel expects.</span>
        ) : (
          <button type="button" className="quiet" onClick={() => onChange(excel)}>
            Match this computer’s Excel
          </button>
        )}
      </div>
    </>
  );
}
