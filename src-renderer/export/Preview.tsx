import { useEffect, useState, type ReactNode } from 'react';
import { messageOf } from '../../src-shared/basics/errors';
import type { ExportPreview } from '../../src-shared/formats/export';
import type { RequestArgs } from '../../src-shared/ipc/contract';
import { request } from '../bridge';
import { Callout } from '../controls/Callout';

const SETTLE_MS = 120;

interface PreviewProps {
  /** Must keep its identity for as long as it is unchanged. */
  order: RequestArgs<'export.preview'>;
  /** Why there can be no export as things stand. */
  problem: string | null;
}

export function Preview({ order, problem }: PreviewProps): ReactNode {
  const [shown, setShown] = useState<{ order: unknown; preview?: ExportPreview; failure?: string }>({ order: null });
  useEffect(() => {
    if (problem) return undefined;
    let current = true;
    const load = (): void =>
      void request('export.preview', order).then(
        (preview) => current && setShown({ order, preview }),
        (error: unknown) => current && setShown({ order, failure: messageOf(error) }),
      );
    const timer = setTimeout(load, SETTLE_MS);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [order, problem]);

  const failure = problem ?? shown.failure;
  return (
    <div className="field">
      <h3 id="export-preview">Preview</h3>
      <section
        className="export-preview panel"
        aria-labelledby="export-preview"
        aria-busy={!problem && shown.order !== order}
        tabIndex={0}
      >
        {failure ? (
          <Callout level="error">{failure}</Callout>
        ) : shown.preview ? (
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
