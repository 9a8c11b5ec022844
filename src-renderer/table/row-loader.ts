import { messageOf } from '../../src-shared/basics/errors';
import { LIVE } from '../../src-shared/ipc/names';
import { clamp } from '../../src-shared/basics/numbers';
import type { TableQuery, TableRows } from '../../src-shared/review/table';
import { request } from '../bridge';
import { refreshDelay } from '../run/refresh';

const MAX_STEP = 10_000;
const LIVE_REFRESH_MS = 400;

export type Shape = Omit<TableQuery, 'time' | 'offset'>;

export interface Loaded {
  rows: TableRows | null;
  /** What `rows` answer, which may be behind what is wanted. */
  shape: Shape | null;
  following: boolean;
  failure: string | null;
}

type Arrived = (rows: TableRows) => void;

/** Where each run's table was left, and where the chart's selection began at the time. */
const places = new Map<string, { top: number | null; selected: number | undefined }>();

/** Keeps a screenful of rows current. One request is out at a time, and moves made meanwhile are added up. */
export class RowLoader {
  state: Loaded;
  private shape: Shape | null = null;
  /** The top row's time. Null is the end. */
  private top: number | null;
  private pending: { time?: number | null; offset: number; arrived?: Arrived } | null = null;
  private busy = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private listener: (() => void) | undefined;

  /** The table opens where it was left, unless something new is selected on the chart, starting at `selected`. */
  constructor(
    private readonly run: string,
    private readonly selected: number | undefined,
  ) {
    const left = places.get(run);
    const start = run === LIVE ? null : Number.MIN_SAFE_INTEGER;
    this.top = left && left.selected === selected ? left.top : (selected ?? start);
    this.state = { rows: null, shape: null, following: run === LIVE && this.top === null, failure: null };
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listener = listener;
    return () => {
      this.listener = undefined;
      clearTimeout(this.timer);
    };
  };

  setShape(shape: Shape): void {
    this.shape = shape;
    this.refresh();
  }

  goTo(time: number | null, arrived?: Arrived): void {
    this.pending = { time, offset: 0, arrived };
    this.update({ following: time === null && this.run === LIVE });
    void this.load();
  }

  step(rows: number, arrived?: Arrived): void {
    if (rows > 0 && this.state.following) return;
    const offset = clamp((this.pending?.offset ?? 0) + rows, -MAX_STEP, MAX_STEP);
    this.pending = { ...this.pending, offset, arrived };
    this.update({ following: false });
    void this.load();
  }

  /** Stops following the live run. */
  hold(): void {
    this.step(0);
  }

  private refresh(): void {
    this.pending ??= { offset: 0 };
    void this.load();
  }

  private async load(): Promise<void> {
    const { pending, shape, run } = this;
    if (this.busy || !pending || !shape) return;
    this.busy = true;
    this.pending = null;
    clearTimeout(this.timer);
    const started = performance.now();
    const time = pending.time !== undefined ? pending.time : this.state.following ? null : this.top;
    try {
      const rows = await request('table.rows', { run, ...shape, time, offset: pending.offset });
      // Scrolling down to the newest row takes up following again.
      const caughtUp = run === LIVE && pending.offset > 0 && rows.next === null && !pending.arrived && !this.pending;
      this.top = rows.times[0] ?? time;
      this.update({ rows, shape, failure: null, following: this.state.following || caughtUp });
      places.set(run, { top: this.state.following ? null : this.top, selected: this.selected });
      pending.arrived?.(rows);
    } catch (error) {
      this.update({ rows: null, failure: messageOf(error) });
    }
    this.busy = false;
    if (!this.listener) return;
    if (this.pending) return this.load();
    if (run === LIVE)
      this.timer = setTimeout(() => this.refresh(), refreshDelay(performance.now() - started, LIVE_REFRESH_MS));
  }

  private update(change: Partial<Loaded>): void {
    this.state = { ...this.state, ...change };
    this.listener?.();
  }
}
