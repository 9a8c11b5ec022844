import { isDeepStrictEqual } from 'node:util';
import { SECOND } from '../../src-shared/time/duration';
import { messageOf } from '../../src-shared/basics/errors';
import { FORMATS, type ExportStyle, type FormatName } from '../../src-shared/formats/export';
import type { RecordingStatus } from '../../src-shared/run/live';
import type { AutoExportSettings } from '../../src-shared/settings/auto-export';
import type { Clock } from '../clock';
import { unusedPath } from '../files';
import { LiveCsv } from './live-csv';

const LIVE_CSV_EVERY_MS = SECOND;

/** What it needs of a session. */
interface Recordings {
  readonly clock: Clock;
  readonly settings: AutoExportSettings | null;
  readonly recording: RecordingStatus | null;
  on(event: 'cycle', listener: () => void): unknown;
  on(event: 'recording-stopped', listener: (status: RecordingStatus) => void): unknown;
}

export interface ExportOrder {
  recording: string;
  format: FormatName;
  out: string;
  options: ExportStyle;
}

export interface AutoExportHost {
  /** Makes one export, and tells the user that it has. */
  export(order: ExportOrder): Promise<void>;
  failed(message: string): void;
  /** Why the growing CSV is behind, or null once it is not. */
  liveProblem(message: string | null): void;
}

/** The name that an export of this recording is offered, or gets. It is not taken. */
export function exportPathFor(recording: string, format: FormatName): string {
  const tag = format === 'picolog' ? '.picolog' : '';
  return unusedPath(`${stemOf(recording)}${tag}.${FORMATS[format].extensions[0]}`);
}

function stemOf(recording: string): string {
  return recording.replace(/\.tc08$/i, '');
}

/** Makes the exports that the settings ask for: the CSV that grows during a run, and those at its end. */
export class AutoExport {
  private live: LiveCsv | undefined;
  private updating: Promise<void> | undefined;
  private lastUpdate = -Infinity;
  private problem: string | null = null;
  private endings: Promise<void> = Promise.resolve();

  constructor(
    private readonly session: Recordings,
    private readonly host: AutoExportHost,
  ) {
    session.on('cycle', () => this.update());
    session.on('recording-stopped', ({ path }) => this.end(path));
  }

  /** Resolves once all that has been started is done. */
  async settled(): Promise<void> {
    await this.updating;
    await this.endings;
  }

  private update(): void {
    const { recording, clock } = this.session;
    if (!recording || recording.writeProblem || this.updating) return;
    if (clock.monotonic() - this.lastUpdate < LIVE_CSV_EVERY_MS) return;
    const live = this.liveCsvOf(recording.path);
    if (!live) return this.setProblem(null);
    this.lastUpdate = clock.monotonic();
    this.updating = live
      .catchUp()
      .then(
        () => this.setProblem(null),
        (error: unknown) => this.setProblem(`${messageOf(error)} No reading is lost: it catches up as soon as it can.`),
      )
      .finally(() => (this.updating = undefined));
  }

  private liveCsvOf(recording: string): LiveCsv | undefined {
    const style = this.session.settings?.liveCsv;
    if (!style) return undefined;
    // A recording that has been moved, or a new choice of style, gets a new file.
    if (this.live?.recording !== recording || !isDeepStrictEqual(this.live.style, style))
      this.live = new LiveCsv(recording, `${stemOf(recording)}.live.csv`, style);
    return this.live;
  }

  private end(recording: string): void {
    const live = this.liveCsvOf(recording);
    const { updating, endings } = this;
    const wanted = this.session.settings?.autoExport ?? [];
    this.live = undefined;
    this.lastUpdate = -Infinity;
    const attempt = (work: Promise<void>): Promise<void> =>
      work.catch((error: unknown) => this.host.failed(`The automatic export failed. ${messageOf(error)}`));
    this.endings = (async () => {
      await Promise.all([updating, endings]);
      if (live) await attempt(complete(live));
      this.setProblem(null);
      for (const { format, ...options } of wanted)
        await attempt(this.host.export({ recording, format, options, out: exportPathFor(recording, format) }));
    })();
  }

  private setProblem(problem: string | null): void {
    if (problem !== this.problem) this.host.liveProblem(problem);
    this.problem = problem;
  }
}

/** A file that is still held open when the run ends gets a complete twin. */
async function complete(live: LiveCsv): Promise<void> {
  try {
    await live.catchUp({ final: true });
  } catch {
    live.startOver();
    await live.catchUp({ final: true });
  }
}
