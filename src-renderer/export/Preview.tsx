import { useCallback, type ReactNode } from 'react';
import type { ExportPreview } from '../../src-shared/formats/export';
import type { RequestArgs } from '../../src-shared/ipc/contract';
import { request } from '../bridge';
import { Callout } from '../controls/Callout';
import { useLatest } from '../query';

interface PreviewProps {
  /** Must keep its identity for as long as it is unchanged. */
  order: RequestArgs<'export.preview'>;
  /** Why there can be no export as things stand. */
  problem: string | null;
}

export function Preview({ order, problem }: PreviewProps): ReactNode {
  const { answer: shown, failure: refusal } = useLatest(
    useCallback(
      async () => ({ order, preview: problem ? null : await request('export.preview', order) }),
      [order, problem],
    ),
  );
  const failure = problem ?? refusal;
  return (
    <div className="field">
      <h3 id="export-preview">Preview</h3>
      <section
        className="export-preview panel"
        aria-labelledby="export-preview"
        aria-busy={!failure && shown?.order !== order}
        tabIndex={0}
      >
        {failure ? (
          <Callout level="error">{failure}</Callout>
        ) : shown?.preview ? (
          <Content preview={shown.preview} />
        ) : (
          <pre>Preparing…</pre>
        )}
      </section>
    </div>
  );
}

function Content({ preview }: { preview: ExportPreview }): ReactNode {
  if ('text' in preview) return <pre>{preview.text}</pre>;
  return (
    <table className="list numeric">
      <thead>
        <tr>
          {preview.headings.map((heading, column) => (
            <th key={column}>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {preview.rows.map((cells, row) => (
          <tr key={row}>
            {cells.map((cell, column) => (
              <td key={column}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
