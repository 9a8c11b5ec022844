import type { ReactNode } from 'react';
import type { CsvStyle, ExportStyle } from '../../src-shared/formats/export';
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
  onChange(change: Partial<CsvStyle> & Pick<ExportStyle, 'time'>): void;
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

/** `datesAsText`: the times are in a form that a spreadsheet does not take as dates. */
export function CsvFields({
  style,
  excel,
  datesAsText,
  onChange,
}: CsvFieldsProps & { excel: CsvStyle; datesAsText: boolean }): ReactNode {
  const fits = style.separator === excel.separator && style.decimalMark === excel.decimalMark && !datesAsText;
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
          <button
            type="button"
            className="quiet"
            onClick={() => onChange(datesAsText ? { ...excel, time: 'local' } : excel)}
          >
            Match this computer’s Excel
          </button>
        )}
      </div>
    </>
  );
}
