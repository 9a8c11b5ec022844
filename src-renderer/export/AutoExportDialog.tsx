import { useState, type ReactNode } from 'react';
import { messageOf } from '../../src-shared/basics/errors';
import { csvStyleOf, FORMAT_NAMES, FORMATS, type CsvStyle, type ExportStyle } from '../../src-shared/formats/export';
import { request } from '../bridge';
import { Callout } from '../controls/Callout';
import { Dialog } from '../controls/Dialog';
import { useLive } from '../stores/live';
import { CsvFields } from './CsvFields';
import { Tick, toggled } from '../controls/Tick';

export function AutoExportDialog({ excel, onClose }: { excel: CsvStyle; onClose(): void }): ReactNode {
  const settings = useLive((live) => live.settings);
  const known = settings?.autoExport ?? [];
  const [formats, setFormats] = useState(known.map(({ format }) => format));
  const [growing, setGrowing] = useState(settings?.liveCsv !== undefined);
  const [style, setStyle] = useState<CsvStyle & Pick<ExportStyle, 'time'>>(() => {
    const used = known.find(({ format }) => format === 'csv') ?? settings?.liveCsv;
    return used ? { ...csvStyleOf(used), ...(used.time && { time: used.time }) } : excel;
  });
  const [failure, setFailure] = useState<string | null>(null);

  function save(): void {
    // What a settings file adds to an entry, such as an interval, is kept.
    const autoExport = [...new Set(formats)]
      .flatMap((format) =>
        (known.some((entry) => entry.format === format) ? known : [{ format }]).filter(
          (entry) => entry.format === format,
        ),
      )
      .map((entry) => (entry.format === 'csv' ? { ...entry, ...style } : entry));
    request('export.automate', {
      autoExport: autoExport.length > 0 ? autoExport : undefined,
      liveCsv: growing ? { ...settings?.liveCsv, ...style } : undefined,
    }).then(onClose, (error: unknown) => setFailure(messageOf(error)));
  }

  return (
    <Dialog
      title="Automatic export"
      width={600}
      onSubmit={save}
      onCancel={onClose}
      footer={
        <>
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button type="submit" className="primary">
            OK
          </button>
        </>
      }
    >
      {failure && <Callout level="error">{failure}</Callout>}
      <p className="muted">
        These choices are saved with the settings. The files go beside the recording, and never replace another.
      </p>
      <fieldset className="field">
        <legend>When a run ends, export it as</legend>
        {FORMAT_NAMES.map((format) => (
          <Tick
            key={format}
            checked={formats.includes(format)}
            onChange={(on) => setFormats(toggled(FORMAT_NAMES, formats, format, on))}
          >
            {FORMATS[format].label}
          </Tick>
        ))}
      </fieldset>
      <fieldset className="field">
        <legend>During a run</legend>
        <Tick checked={growing} onChange={setGrowing}>
          Keep a CSV file that grows with every scan
        </Tick>
        <span className="hint">While Excel holds it open it waits, and then catches up.</span>
      </fieldset>
      {(growing || formats.includes('csv')) && (
        <div className="export-fields row wrap">
          <CsvFields
            style={style}
            excel={excel}
            datesAsText={style.time !== 'local' && style.time !== 'elapsed'}
            onChange={(change) => setStyle({ ...style, ...change })}
          />
        </div>
      )}
    </Dialog>
  );
}
