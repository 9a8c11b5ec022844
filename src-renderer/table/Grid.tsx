import {
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  type WheelEvent,
} from 'react';
import { formatDuration } from '../../src-shared/time/duration';
import { isOutage, stateOf } from '../../src-shared/run/readings';
import type { ChannelInfo, RunInfo } from '../../src-shared/run/model';
import type { Coarse } from '../../src-shared/review/table';
import { conversionFor } from '../../src-shared/thermocouples/temperature-units';
import { Swatch } from '../controls/Swatch';
import { formatValue } from '../format';
import type { RunTimes } from '../run/run-times';
import type { Loaded, RowLoader } from './row-loader';
import { Scrollbar } from './Scrollbar';
import { ALL_ROWS, moveByKey, rangeOf, type RowSelection } from './selection';

// These match table.css.
const ROW_PX = 24;
const HEAD_PX = 54;
const COLUMN_PX = 94;

/** Columns are read and drawn in groups, so that scrolling sideways seldom has to wait for values. */
const COLUMN_GROUP = 8;

interface GridProps {
  info: RunInfo;
  times: RunTimes;
  channels: ChannelInfo[];
  coarse: Coarse | null;
  /** Of the fastest channel. */
  scanMs: number;
  loader: RowLoader;
  loaded: Loaded;
  selection: RowSelection | null;
  onSelect(selection: RowSelection | null): void;
  onCopy(): void;
}

/** Draws only the rows and columns in view. Nothing in it is as tall as the run is long. */
export function Grid(props: GridProps): ReactNode {
  const { info, times, channels, coarse, scanMs, loader, loaded, selection, onSelect, onCopy } = props;
  const element = useRef<HTMLDivElement>(null);
  const leftColumn = useRef(0);
  const wheelPx = useRef(0);
  const dragging = useRef(false);
  const [view, setView] = useState({ count: 0, start: 0, end: 0, slackPx: 0 });

  function measure(): void {
    const { clientHeight, clientWidth, scrollLeft } = element.current!;
    const groupPx = COLUMN_GROUP * COLUMN_PX;
    const next = {
      count: Math.max(1, Math.floor((clientHeight - HEAD_PX) / ROW_PX)),
      start: Math.floor(scrollLeft / groupPx) * COLUMN_GROUP,
      end: Math.ceil((scrollLeft + clientWidth) / groupPx) * COLUMN_GROUP,
      // Room after the last column, so that the end of the scroll is on a column's edge too.
      slackPx:
        Math.max(
          0,
          clientWidth - Math.ceil(element.current!.querySelector('.grid-times')!.getBoundingClientRect().width),
        ) % COLUMN_PX,
    };
    setView((now) => (JSON.stringify(now) === JSON.stringify(next) ? now : next));
  }
  // A column half under the times would show 129.77 as 29.77.
  function snapToColumn(): void {
    const column = element.current!.scrollLeft / COLUMN_PX;
    if (Math.abs(column - Math.round(column)) * COLUMN_PX < 2) leftColumn.current = Math.round(column);
    else {
      leftColumn.current = column > leftColumn.current ? Math.ceil(column) : Math.floor(column);
      element.current!.scrollLeft = leftColumn.current * COLUMN_PX;
    }
  }
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, [times]);

  const start = Math.min(view.start, channels.length);
  const inView = useMemo(() => channels.slice(start, view.end), [channels, start, view.end]);
  useEffect(() => {
    const keysOf = (list: ChannelInfo[]): string[] => list.map(({ key }) => key);
    if (view.count > 0)
      loader.setShape({ channels: keysOf(channels), columns: keysOf(inView), coarse, count: view.count });
  }, [loader, channels, inView, coarse, view.count]);

  // Rows read for another interval must not stand under these headings.
  const rows = JSON.stringify(loaded.shape?.coarse) === JSON.stringify(coarse) ? loaded.rows : null;
  const columns = inView.map(({ key }) => rows?.columns[loaded.shape!.columns.indexOf(key)]);
  const selected = selection && rangeOf(selection);
  const precise = coarse === null;
  const leading = [...(times.dated ? ['Time'] : []), ...(times.zero === null ? [] : ['Elapsed'])];
  const restPx = (channels.length - start - inView.length) * COLUMN_PX + view.slackPx;

  function choose(time: number, extend: boolean): void {
    onSelect({ anchor: extend && selection && selection !== ALL_ROWS ? selection.anchor : time, focus: time });
  }
  function onKeyDown(event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    const command = event.ctrlKey || event.metaKey;
    if (command && key.toLowerCase() === 'a') onSelect(ALL_ROWS);
    else if (command && key.toLowerCase() === 'c') onCopy();
    else if (key === 'Escape') onSelect(null);
    else if (!rows || !moveByKey(key, loader, rows, selection?.focus, (time) => choose(time, shiftKey))) return;
    event.preventDefault();
  }
  function onWheel({ deltaX, deltaY, shiftKey }: WheelEvent): void {
    if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) return;
    const whole = Math.trunc((wheelPx.current += deltaY) / ROW_PX);
    wheelPx.current -= whole * ROW_PX;
    if (whole !== 0) loader.step(whole);
  }
  function onRowDown(event: MouseEvent, time: number): void {
    if (event.button !== 0) return;
    dragging.current = true;
    loader.hold();
    choose(time, event.shiftKey);
  }
  const focusRow = rows?.times.indexOf(selection?.focus ?? NaN) ?? -1;

  return (
    <div className="grid-frame" onWheel={onWheel}>
      <div
        ref={element}
        className="grid numeric"
        role="grid"
        tabIndex={0}
        aria-label="Readings"
        aria-multiselectable
        aria-rowcount={-1}
        aria-colcount={leading.length + channels.length}
        aria-busy={!rows}
        aria-activedescendant={focusRow >= 0 ? `table-row-${focusRow}` : undefined}
        onScroll={measure}
        onScrollEnd={snapToColumn}
        onKeyDown={onKeyDown}
        onMouseMove={({ buttons }) => (dragging.current &&= buttons === 1)}
      >
        <div className="grid-row grid-head" role="row">
          <div className="grid-times">
            {leading.map((name) => (
              <div key={name} className={`grid-${name.toLowerCase()}`} role="columnheader">
                {name}
                <span className="muted ellipsis">{name === 'Time' ? info.timeZone : 'h:min:s'}</span>
              </div>
            ))}
          </div>
          <div style={{ width: start * COLUMN_PX }} />
          {inView.map((channel, column) => (
            <div
              key={channel.key}
              className="grid-cell"
              role="columnheader"
              aria-colindex={leading.length + start + column + 1}
              title={channel.name}
            >
              <span className="grid-name">{channel.name}</span>
              <span className="muted ellipsis">
                <Swatch color={channel.color} /> {coarse?.aggregate} {conversionFor(channel, info.temperatureUnit).unit}
              </span>
            </div>
          ))}
          <div style={{ width: restPx }} />
        </div>
        {Array.from(rows?.times ?? [], (time, row) => {
          const before = rows!.times[row - 1] ?? rows!.previous;
          const gap = !coarse && before !== null && isOutage(before, time, scanMs);
          return (
            <div
              key={row}
              id={`table-row-${row}`}
              className={`grid-row ${gap ? 'after-gap' : ''}`}
              role="row"
              title={gap ? `After ${formatDuration(time - before)} with no scan` : undefined}
              aria-selected={selected !== null && time >= selected.from && time <= selected.to}
              onMouseDown={(event) => onRowDown(event, time)}
              onMouseEnter={({ buttons }) => dragging.current && buttons === 1 && choose(time, true)}
            >
              <div className="grid-times">
                {leading.map((name) => (
                  <div key={name} className={`grid-${name.toLowerCase()}`} role="rowheader">
                    {name === 'Time' ? times.text(time, precise) : times.elapsed(time, precise)}
                  </div>
                ))}
              </div>
              <div style={{ width: start * COLUMN_PX }} />
              {inView.map((channel, column) => (
                <Cell
                  key={channel.key}
                  index={leading.length + start + column + 1}
                  value={columns[column]?.[row]}
                  format={(value) => formatValue(value, channel, info.temperatureUnit)}
                />
              ))}
              <div style={{ width: restPx }} />
            </div>
          );
        })}
      </div>
      {rows?.times.length ? (
        <Scrollbar rows={rows} times={times} loader={loader} />
      ) : (
        <p className="grid-message muted" role="status">
          {loaded.failure ?? (rows ? 'There are no readings yet.' : 'Reading…')}
        </p>
      )}
    </div>
  );
}

interface CellProps {
  index: number;
  /** Undefined until it has been read. */
  value: number | undefined;
  format(value: number): string;
}

function Cell({ index, value, format }: CellProps): ReactNode {
  const state = value === undefined ? 'ok' : stateOf(value);
  return (
    <div
      className={`grid-cell cell-${state}`}
      role="gridcell"
      aria-colindex={index}
      title={state === 'missing' ? 'No reading' : undefined}
    >
      {state === 'over-range' ? (value! < 0 ? 'Under-range' : 'Over-range') : value !== undefined && format(value)}
    </div>
  );
}
