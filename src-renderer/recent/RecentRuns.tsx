import './recent.css';
import { List } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatDuration } from '../../src-shared/time/duration';
import { messageOf } from '../../src-shared/basics/errors';
import type { RecentRun } from '../../src-shared/ipc/review';
import { plural } from '../../src-shared/basics/numbers';
import { request } from '../bridge';
import { Callout } from '../controls/Callout';
import { Dialog } from '../controls/Dialog';
import { ToolButton } from '../controls/ToolButton';
import { fileName } from '../format';
import { useLive } from '../stores/live';

export function RecentRuns(): ReactNode {
  const [runs, setRuns] = useState<RecentRun[] | null>(null);
  const [failure, setFailure] = useState<string | null>(null);
  const recordingPath = useLive((live) => live.status.recording?.path);
  const load = async (): Promise<void> => setRuns(await request('recent.list'));

  function close(): void {
    setRuns(null);
    setFailure(null);
  }

  async function forget(path: string): Promise<void> {
    await request('recent.forget', path);
    setRuns((listed) => listed && listed.filter((each) => each.path !== path));
  }

  function row({ path, summary, problem }: RecentRun, index: number): ReactNode {
    const file = fileName(path);
    const name = summary?.title || file.replace(/\.tc08$/i, '');
    const open = (): void =>
      void request('recent.open', path).then(close, (error: unknown) => setFailure(messageOf(error)));
    return (
      <tr key={path}>
        <th scope="row" title={path}>
          <div className="row">
            <button
              type="button"
              className="quiet ellipsis"
              disabled={!summary}
              data-autofocus={index === 0 || undefined}
              onClick={open}
            >
              {name}
            </button>
            {summary?.simulated && <span className="badge">Simulated</span>}
          </div>
          {summary?.title && <div className="hint ellipsis">{file}</div>}
        </th>
        {summary ? (
          <>
            <td className="numeric">{summary.start?.slice(0, 16) ?? 'No date'}</td>
            <td className="numeric">
              {formatDuration(summary.durationMs)}
              {path === recordingPath && <div className="hint">Recording</div>}
            </td>
            <td title={summary.channels.join(', ')}>
              {plural(summary.channels.length, 'channel')}
              <div className="hint ellipsis">{summary.channels.join(', ')}</div>
            </td>
          </>
        ) : (
          <td colSpan={3} className="problem">
            {problem}
          </td>
        )}
        <td>
          <button
            type="button"
            className="quiet"
            aria-label={`Remove ${name} from the list`}
            title="Remove from the list. The file is kept."
            onClick={() => void forget(path).catch((error: unknown) => setFailure(messageOf(error)))}
          >
            ✕
          </button>
        </td>
      </tr>
    );
  }

  return (
    <>
      <ToolButton icon={List} label="Runs" onClick={() => void load()} />
      {runs && (
        <Dialog
          title="Recent runs"
          width={940}
          onCancel={close}
          footer={
            <>
              <button type="button" onClick={() => (close(), void request('file.open'))}>
                Open another…
              </button>
              <button type="button" onClick={close}>
                Close
              </button>
            </>
          }
        >
          {failure && <Callout level="error">{failure}</Callout>}
          {runs.length === 0 ? (
            <p className="muted">The runs that you record or open will be listed here.</p>
          ) : (
            <table className="list recent-runs">
              <thead>
                <tr>
                  {['Run', 'Started', 'Length', 'Channels'].map((heading) => (
                    <th key={heading} scope="col">
                      {heading}
                    </th>
                  ))}
                  <td />
                </tr>
              </thead>
              <tbody>{runs.map(row)}</tbody>
            </table>
          )}
        </Dialog>
      )}
    </>
  );
}
