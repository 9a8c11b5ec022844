import { EventEmitter } from 'node:events';
import { Tc08Error } from '../../src-shared/errors';
import type { LiveStatus, RecordingStatus } from '../../src-shared/live';
import type { Batch } from '../../src-shared/readings';
import type { RunEvent, StreamInfo } from '../../src-shared/run';
import { parseSettings, type Converter, type Settings } from '../../src-shared/settings/schema';
import { Acquisition } from '../acquisition/acquisition';
import { Timeline } from '../acquisition/timeline';
import { UnitPool, type Discovery, type DiscoveryProgress } from '../acquisition/unit-pool';
import { systemClock, type Clock } from '../clock';
import { createDeriver, type Deriver } from '../derived/deriver';
import type { Driver } from '../driver/driver';
import { streamInterval, unitPlans, unitStreams } from './plan';
import { Readouts } from './readouts';
import { Recorder } from './recorder';
import type { RunLimit } from './run-limit';

export interface SessionOptions {
  openDriver(converter: Converter): Promise<Driver>;
  clock?: Clock;
  /** Overrides how often the driver is asked for readings. */
  pollMs?: number;
}

export interface RecordOptions {
  force?: boolean;
  limit?: RunLimit;
}

export interface SessionEvents {
  /** New settings are in force, and `streams` has changed. */
  configured: [settings: Settings];
  /** Settings have changed that leave `streams` as they are. */
  amended: [settings: Settings];
  /** After every poll, with the live scans that it brought: often none. What is recorded of them is on disk by then. */
  cycle: [batches: Batch[]];
  event: [event: RunEvent];
  'recording-started': [status: RecordingStatus];
  'recording-stopped': [status: RecordingStatus];
}

/** The core that the app and the command share: it monitors the units that the settings name, and records on request. */
export class Session extends EventEmitter<SessionEvents> {
  readonly clock: Clock;
  readonly timeline: Timeline;
  settings: Settings | null = null;
  /** The live streams. With a long recording interval they are faster than the recorded ones. */
  streams: StreamInfo[] = [];
  private pool: { converter: Converter; units: UnitPool } | undefined;
  private acquisition: Acquisition | undefined;
  private recorder: Recorder | undefined;
  private deriver: Deriver | undefined;
  private readouts = new Readouts();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: SessionOptions) {
    super();
    this.setMaxListeners(0);
    this.clock = options.clock ?? systemClock;
    this.timeline = new Timeline(this.clock);
  }

  get recording(): RecordingStatus | null {
    return this.recorder?.status ?? null;
  }

  status(): LiveStatus {
    const now = this.timeline.now();
    const units = this.acquisition?.streams.map((stream) => stream.status) ?? [];
    return { now, units, readouts: this.readouts.current(this.streams, units, now), recording: this.recording };
  }

  /** Stops monitoring and lists the converter's units. They stay open for the `configure` that follows. */
  discover(
    converter: Converter,
    options: { wanted?: string[]; onProgress?: (progress: DiscoveryProgress) => void } = {},
  ): Promise<Discovery> {
    return this.whileIdle(converter, async (pool) => {
      await pool.releaseSpares();
      return pool.discover(options);
    });
  }

  /** Starts monitoring. Resolves after the first attempt to connect and before the first scan. */
  configure(settings: Settings): Promise<void> {
    return this.whileIdle(settings.converter, async (pool) => {
      this.acquisition = new Acquisition({
        plans: unitPlans(settings),
        pool,
        clock: this.clock,
        timeline: this.timeline,
        pollMs: this.options.pollMs,
        onCycle: (batches) => this.onCycle(batches),
        onEvent: (event) => this.addEvent(event),
      });
      this.adopt(settings);
      await this.acquisition.start();
    });
  }

  /** Changes settings that the units do not depend on, without disturbing them. Throws if the result is not valid. */
  amend(change: Partial<Omit<Settings, 'version' | 'converter' | 'intervalMs' | 'keep' | 'units'>>): void {
    if (!this.settings) throw new Tc08Error('not-set-up', 'Set up a channel first.');
    const settings = parseSettings({ ...this.settings, ...change });
    if ('processing' in change || 'temperatureUnit' in change) {
      this.refuseWhileRecording();
      return this.adopt(settings);
    }
    this.settings = settings;
    this.recorder?.storeSettings(settings);
    this.emit('amended', settings);
  }

  /** Lets go of the units that `discover` found, and monitors with the settings from before. */
  async endDiscovery(): Promise<void> {
    await this.inTurn(async () => !this.acquisition && !this.settings && this.pool?.units.close());
    if (this.settings && !this.acquisition) await this.configure(this.settings);
  }

  startRecording(path: string, { force, limit = {} }: RecordOptions = {}): void {
    this.refuseWhileRecording();
    if (!this.settings || !this.acquisition) throw new Tc08Error('not-set-up', 'Set up a channel before recording.');
    const recorder = new Recorder(path, this.settings, this.timeline, { force });
    recorder.limiter.limit = limit;
    for (const { gap } of this.acquisition.streams) if (gap) recorder.addEvent(gap);
    this.recorder = recorder;
    this.emit('recording-started', recorder.status);
  }

  /** Throws, and goes on recording, if readings are held that cannot be written. */
  stopRecording(): void {
    if (!this.recorder) return;
    this.recorder.finish();
    const { status } = this.recorder;
    this.recorder = undefined;
    this.emit('recording-stopped', status);
  }

  /** Announces an event, and stores it if a recording is going on. */
  addEvent(event: RunEvent): void {
    this.recorder?.addEvent(event);
    this.emit('event', event);
  }

  resetExtremes(): void {
    this.readouts.resetExtremes();
  }

  /** Takes the last readings, finishes the recording, and only then closes the units. */
  close(): Promise<void> {
    return this.inTurn(async () => {
      await this.acquisition?.stop();
      try {
        this.stopRecording();
      } finally {
        await this.stopMonitoring();
        await this.pool?.units.close();
      }
    });
  }

  private adopt(settings: Settings): void {
    const raw = unitStreams(settings, streamInterval(settings));
    this.deriver = createDeriver(settings, raw);
    this.settings = settings;
    this.streams = [...raw, ...this.deriver.streams];
    this.readouts = new Readouts();
    this.emit('configured', settings);
  }

  private onCycle(raw: Batch[]): void {
    const batches = [...raw, ...this.deriver!.derive(raw, this.timeline.now())];
    for (const batch of batches)
      this.readouts.add(
        this.streams.find(({ key }) => key === batch.stream)!,
        batch,
      );
    const { recorder } = this;
    if (recorder) {
      for (const { info } of this.acquisition!.streams) if (info) recorder.identify(info);
      recorder.add(raw, this.timeline.now());
      recorder.commit();
      if (recorder.limiter.reached && !recorder.status.writeProblem) this.stopRecording();
    }
    this.emit('cycle', batches);
  }

  private whileIdle<Result>(converter: Converter, work: (pool: UnitPool) => Promise<Result>): Promise<Result> {
    return this.inTurn(async () => {
      this.refuseWhileRecording();
      await this.stopMonitoring();
      if (this.pool?.converter !== converter) {
        await this.pool?.units.close();
        this.pool = { converter, units: new UnitPool(() => this.options.openDriver(converter)) };
      }
      return work(this.pool.units);
    });
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = Promise.allSettled([result]);
    return result;
  }

  private async stopMonitoring(): Promise<void> {
    const { acquisition } = this;
    this.acquisition = undefined;
    await acquisition?.stop();
    await acquisition?.release();
  }

  private refuseWhileRecording(): void {
    if (this.recorder) throw new Tc08Error('recording', 'A recording is going on. Stop it first.');
  }
}
