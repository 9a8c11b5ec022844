import './table.css';
import { useMemo, useRef, useState, useSyncExternalStore, type ReactNode, type SyntheticEvent } from 'react';
import { DAY, formatDuration, HOUR, MINUTE, SECOND } from '../../src-shared/time/duration';
import { LIVE } from '../../src-shared/ipc/names';
import { plural } from '../../src-shared/basics/numbers';
import { shownChannels } from '../../src-shared/run/model';
import { AGGREGATES, type Aggregate } from '../../src-shared/review/statistics';
import { request } from '../bridge';
import { CopyButton } from '../run/CopyButton';
import { MemoryHint } from '../run/MemoryHint';
import type { RunProps } from '../run/use-run';
import { useRunTimes } from '../run/use-run-times';
import { changeView, useView } from '../stores/view';
import { Grid } from './Grid';
import { RowLoader } from './row-loader';
import { ALL_ROWS, rangeOf, type RowSelection } from './selection';

const INTERVALS = [
  ...[1, 2, 5, 10, 30].map((count) => count * SECOND),
  ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 6, 12].map((count) => count * HOUR),
  DAY,
];

const AGGREGATE_NAMES: Record<Aggregate, string> = { last: 'Last', mean: 'Mean', min: 'Minimum', max: 'Maximum' };

/** More channels than this get a box to find them by name. */
const FIND_FROM = 12;

export function Table({ run, info }: RunProps): ReactNode {
  const times = useRunTimes(run, info);
  const hidden = useView(run, (view) => view.hidden);
  const table = useView(run, (view) => view.table);
  const selectedOnChart = useView(run, (view) => view.selection?.from);
  const [loader] = useState(() => new RowLoader(run, selectedOnChart));
  const loaded = useSyncExternalStore(loader.subscribe, () => loader.state);
  const [selection, setSelection] = useState<RowSelection | null>(null);
  const [find, setFind] = useState('');
  const [typed, setTyped] = useState('');
  const [problem, setProblem] = useState<string | null>(null);
  const copyButton = useRef<HTMLButtonElement>(null);

  const all = useMemo(() => shownChannels(info.streams), [info]);
  const channels = useMemo(
    () => all.filter(({ key, name }) => !hidden.includes(key) && name.toLowerCase().includes(find.toLowerCase())),
    [all, hidden, find],
  );
  const scanMs = useMemo(() => {
    const keys = new Set(channels.map(({ key }) => key));
    const streams = info.streams.filter((stream) => stream.channels.some(({ key }) => keys.has(key)));
    return Math.min(...streams.map((stream) => stream.intervalMs));
  }, [info, channels]);
  const coarse = useMemo(
    () => (table.intervalMs ? { ...table, intervalMs: table.intervalMs, origin: times.zero ?? 0 } : null),
    [table, times],
  );
  const some = selection !== null && selection !== ALL_ROWS;

  function jump(event: SyntheticEvent): void {
    event.preventDefault();
    const { rows } = loaded;
    if (!rows?.times.length) return;
    const parsed = times.parse(typed, { from: rows.first!, to: rows.last! }, rows.times[0]!);
    setProblem('problem' in parsed ? parsed.problem : null);
    if ('problem' in parsed) return;
    loader.goTo(parsed.time, (arrived) => {
      const time = arrived.times.find((each) => each + (coarse?.intervalMs ?? 1) > parsed.time);
      setSelection(time === undefined ? null : { anchor: time, focus: time });
    });
  }

  async function copy(): Promise<string> {
    const keys = channels.map(({ key }) => key);
    const range = some ? rangeOf(selection) : undefined;
    return plural(await request('table.copy', { run, channels: keys, coarse, range, zero: times.zero }), 'row');
  }

  function showAll(): void {
    setFind('');
    changeView(run, { hidden: [] });
  }

  return (
    <section className="review-page panel" aria-label="Table">
      <div className="row wrap">
        <label className="row">
          Rows
          <select
            value={table.intervalMs ?? 0}
            onChange={({ target }) => {
              setSelection(null);
              changeView(run, { table: { ...table, intervalMs: Number(target.value) || null } });
            }}
          >
            <option value={0}>Every scan</option>
            {INTERVALS.filter((ms) => ms > scanMs || ms === table.intervalMs).map((ms) => (
              <option key={ms} value={ms}>
                Every {formatDuration(ms)}
              </option>
            ))}
          </select>
        </label>
        {coarse && (
          <select
            aria-label="Value for each interval"
            value={table.aggregate}
            onChange={({ target }) => changeView(run, { table: { ...table, aggregate: target.value as Aggregate } })}
          >
            {AGGREGATES.map((name) => (
              <option key={name} value={name}>
                {AGGREGATE_NAMES[name]}
              </option>
            ))}
          </select>
        )}
        <form className="row" onSubmit={jump}>
          <input
            className="table-jump"
            aria-label="Go to time"
            aria-invalid={problem !== null}
            placeholder="Go to time"
            title={`Such as ${times.examples}`}
            value={typed}
            onChange={({ target }) => (setTyped(target.value), setProblem(null))}
          />
          <button>Go</button>
          {loaded.rows && loaded.rows.times.length > 0 && (
            <output className="hint numeric">
              {times.understood(typed, { from: loaded.rows.first!, to: loaded.rows.last! }, loaded.rows.times[0]!)}
            </output>
          )}
        </form>
        {run === LIVE && (
          <label className="row">
            <input
              type="checkbox"
              checked={loaded.following}
              onChange={({ target }) => (target.checked ? loader.goTo(null) : loader.hold())}
            />
            Follow live
          </label>
        )}
        {(all.length > FIND_FROM || find) && (
          <input
            type="search"
            className="table-jump"
            aria-label="Find channels"
            placeholder="Find channels"
            value={find}
            onChange={({ target }) => setFind(target.value)}
          />
        )}
        <span className="spacer" />
        <CopyButton ref={copyButton} disabled={channels.length === 0 || !loaded.rows?.times.length} copy={copy}>
          {some ? 'Copy selected rows' : 'Copy all rows'}
        </CopyButton>
      </div>
      {problem && (
        <p className="problem" role="alert">
          {problem}
        </p>
      )}
      {channels.length > 0 ? (
        <Grid
          {...{ info, times, channels, coarse, scanMs, loader, loaded, selection }}
          onSelect={setSelection}
          onCopy={() => copyButton.current!.click()}
        />
      ) : (
        <p className="empty-state row muted">{find ? 'No channel has that name.' : 'Every channel is switched off.'}</p>
      )}
      {channels.length < all.length && (
        <p className="row hint">
          Showing {channels.length} of {plural(all.length, 'channel')}.
          <button className="quiet" onClick={showAll}>
            Show all
          </button>
        </p>
      )}
      <MemoryHint run={run} />
    </section>
  );
}
