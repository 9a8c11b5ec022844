import { EventEmitter } from 'node:events';
import { resolve } from 'node:path';
import { codeOf, messageOf, Tc08Error } from '../../src-shared/basics/errors';
import { LIVE } from '../../src-shared/ipc/names';
import type { RunDescription, Tabs } from '../../src-shared/ipc/tabs';
import { readRecording } from '../recording/reader';
import { RecentScans } from '../recording/recent-scans';
import type { ScanSource } from '../recording/scan-source';
import { describeRun } from '../review/describe';
import { runDetails } from '../session/plan';
import type { Session } from '../session/session';

/** The runs that a window may ask about: the live one, and the recordings that the user has opened. */
export class OpenRuns extends EventEmitter<{
  tabs: [Tabs];
  shown: [run: string, description: RunDescription];
  opened: [path: string];
  changed: [run: string];
  damaged: [path: string, message: string];
}> {
  tabs: Tabs = { open: [], active: LIVE };
  private recent: RecentScans | undefined;

  constructor(
    private readonly session: Session,
    private readonly windowWidth: () => number,
  ) {
    super();
    session.on('configured', (settings) => (this.recent = new RecentScans(runDetails(settings), session.streams)));
    session.on('cycle', (batches) => batches.forEach((batch) => this.recent?.add(batch)));
    session.on('event', (event) => this.recent?.addEvent(event));
    for (const change of ['configured', 'recording-started', 'recording-stopped', 'recording-moved'] as const) {
      session.on(change, () => this.emit('changed', LIVE));
    }
    // An event is in the file by the end of its cycle.
    let eventPending = false;
    session.on('event', () => (eventPending = true));
    session.on('cycle', () => {
      if (eventPending) this.emit('changed', LIVE);
      eventPending = false;
    });
  }

  /** Shows a recording in a tab. Throws if it cannot be read, unless it is damaged: that is announced instead. */
  open(file: string): void {
    const path = resolve(file);
    if (path === this.session.recording?.path) return this.activate(LIVE);
    try {
      const description = this.readFile(path, (source) => describeRun(source, this.windowWidth()));
      this.emit('shown', path, description);
    } catch (error) {
      if (codeOf(error) === 'damaged') return;
      throw error;
    }
    const wasOpen = this.tabs.open.includes(path);
    this.setTabs({ open: [...new Set([...this.tabs.open, path])], active: path });
    this.emit('opened', path);
    if (wasOpen) this.emit('changed', path);
  }

  activate(run: string): void {
    if (run === LIVE || this.tabs.open.includes(run)) this.setTabs({ ...this.tabs, active: run });
  }

  close(run: string): void {
    const { open, active } = this.tabs;
    this.setTabs({ open: open.filter((path) => path !== run), active: active === run ? LIVE : active });
  }

  /** The file behind a run. The live one has a file only while it is being recorded. */
  pathOf(run: string): string {
    const path = run === LIVE ? this.session.recording?.path : this.tabs.open.find((open) => open === run);
    if (path) return path;
    throw new Tc08Error(
      'no-recording',
      run === LIVE ? 'Nothing is being recorded. Press Record, or open a recording.' : 'That recording is not open.',
    );
  }

  describe(run: string): RunDescription {
    return this.read(run, (source) => describeRun(source, run === LIVE ? undefined : this.windowWidth()));
  }

  read<Result>(run: string, read: (source: ScanSource) => Result): Result {
    const {
      session: { recording },
      recent,
    } = this;
    if (run !== LIVE || !recent) return this.readFile(this.pathOf(run), read);
    if (!recording || recording.writeProblem) return read(recent);
    try {
      return readRecording(recording.path, read);
    } catch (error) {
      // The drive has only just gone. The recorder raises the warning at its next write.
      if (codeOf(error) === 'file') return read(recent);
      throw error;
    }
  }

  private readFile<Result>(path: string, read: (source: ScanSource) => Result): Result {
    try {
      return readRecording(path, read);
    } catch (error) {
      if (codeOf(error) === 'damaged' && path !== this.session.recording?.path)
        this.emit('damaged', path, messageOf(error));
      throw error;
    }
  }

  private setTabs(tabs: Tabs): void {
    this.tabs = tabs;
    this.emit('tabs', tabs);
  }
}
