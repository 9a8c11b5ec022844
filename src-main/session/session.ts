import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { formatDuration } from '../../src-shared/time/duration';
import { Tc08Error } from '../../src-shared/basics/errors';
import type { LiveStatus, RecordingStatus } from '../../src-shared/run/live';
import type { Batch } from '../../src-shared/run/readings';
import type { RunEvent, StreamInfo } from '../../src-shared/run/model';
import { parseSettings, type Converter, type Settings } from '../../src-shared/settings/schema';
import { Acquisition } from '../acquisition/acquisition';
import { Timeline } from '../acquisition/timeline';
import { UnitPool, type Discovery, type DiscoveryProgress } from '../acquisition/unit-pool';
import { systemClock, type Clock } from '../clock';
import { createDeriver, type Deriver } from '../calculations/deriver';
import type { Driver } from '../driver/driver';
import type { InterruptedRun } from './interrupted';
import { streamInterval, unitPlans, unitStreams } from './plan';
import { Readouts } from './readouts';
import { Recorder } from './recorder';
import type { RunLimit } from './run-limit';
import { Sampler } from './sampler';

export interface SessionOptions {
  openDriver(converter: Converter): Promise<Driver>;
  clock?: Clock;
  /** Overrides how often the driver is asked for readings. */
  pollMs?: number;
}

export interface RecordOptions {
  force?: boolean;
  limit?: RunLimit;
  /** From a `cycle` listener: also record the scans of that cycle. */
  withLatestScans?: boolean;
}

export interface SessionEvents {
  /** New settings are in force, and `streams` has changed. */
  configured: [settings: Settings];
  /** Settings have changed that leave `streams` as they are. */
  amended: [settings: Settings];
  /** After every poll, with the live scans that it brought: often none. What is recorded of them is on disk by then. */
  cycle: [batches: Batch[]];
  event: [event: RunEvent];
  /** A listener threw. Acquisition and recording go on. */
  fault: [error: unknown];
  'recording-started': [status: RecordingStatus];
  /** `continues` when the same run goes straight on in another file. */
  'recording-stopped': [status: RecordingStatus, how: { continues: boolean }];
  /** The file could not be written, and the recording now goes to `status.path`. */
  'recording-moved': [status: RecordingStatus];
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
  private latestScans: Batch[] = [];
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
    options: { wanted?: string[]; onProgress?: (progress: DiscoveryProgress) => void; signal?: AbortSignal } = {},
  ): Promise<Discovery> {
    return this.whileIdle(converter, async (pool) => {
      await pool.releaseSpares();
      return pool.discover(options);
    });
  }

  /**
   * Starts monitoring, on the computer's clock or, if that is earlier, from `notBefore`.
   * Resolves after the first attempt to connect and before the first scan.
   */
  configure(settings: Settings, notBefore: number = -Infinity): Promise<void> {
    return this.whileIdle(settings.converter, async (pool) => {
      this.timeline.realign();
      this.timeline.advancePast(notBefore);
      this.acquisition = new Acquisition({
        plans: unitPlans(settings),
        pool,
        clock: this.clock,
        timeline: this.timeline,
        pollMs: this.options.pollMs,
        onCycle: (batches) => this.guarded(() => this.onCycle(batches)),
        onEvent: (event) => this.guarded(() => this.addEvent(event)),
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

  startRecording(path: string, { force, limit = {}, withLatestScans }: RecordOptions = {}): void {
    const settings = this.requireReady();
    const recorder = new Recorder(settings, new Sampler(settings, this.timeline), { path, force });
    recorder.sampler.limiter.limit = limit;
    if (withLatestScans) recorder.record(this.latestScans, this.timeline.now());
    this.begin(recorder);
  }

  /** Sets the units up as the recording has them, and goes on in the same file. Absent units are waited for. */
  async resumeRecording(
    run: InterruptedRun,
    { limit = {}, countFromStart }: { limit?: RunLimit; countFromStart?: boolean } = {},
  ): Promise<void> {
    this.refuseWhileRecording();
    await this.configure(run.settings, (run.info.last ?? -Infinity) + streamInterval(run.settings));
    const ahead = this.timeline.now() - this.clock.wall();
    const sampler = new Sampler(this.requireReady(), this.timeline);
    sampler.limiter.limit = limit;
    if (countFromStart) sampler.limiter.continueFrom(run.progress.start, run.progress.scans);
    this.begin(new Recorder(run.settings, sampler, run));
    if (ahead <= 2 * streamInterval(run.settings)) return;
    const message = `The computer's clock is ${formatDuration(ahead)} behind this recording. Recorded times carry on from its last scan.`;
    this.addEvent({
      id: randomUUID(),
      kind: 'clock-step',
      time: this.timeline.now(),
      message,
      data: { stepMs: -ahead },
    });
  }

  /**
   * Ends this file and starts another between two polls, so that no scan is lost. With `sameRun`, the limit and any
   * part-filled interval carry over; otherwise they start afresh. If it throws, the present recording goes on.
   */
  switchRecording(path: string, { sameRun }: { sameRun: boolean }): void {
    const old = this.recorder;
    if (!old) throw new Tc08Error('no-recording', 'Nothing is being recorded. Press Record first.');
    const next = old.successor(
      path,
      sameRun ? old.sampler : new Sampler(this.settings!, this.timeline),
      this.timeline.now(),
    );
    try {
      this.end(old, { continues: sameRun });
    } catch (error) {
      next.finish();
      throw error;
    }
    this.begin(next);
  }

  /** Changes when the present recording stops by itself. */
  setLimit(limit: RunLimit): void {
    if (this.recorder) this.recorder.sampler.limiter.limit = limit;
  }

  /** Carries the recording on in another place, with the readings that could not be written. */
  moveRecording(path: string): void {
    this.recorder?.moveTo(path, this.timeline.now());
    if (this.recorder) this.emit('recording-moved', this.recorder.status);
  }

  /** Throws, and goes on recording, if readings are held that cannot be written. */
  stopRecording(): void {
    if (this.recorder) this.end(this.recorder, { continues: false });
  }

  /** Announces an event, and stores it if a recording is going on. */
  addEvent(event: RunEvent): void {
    this.recorder?.addEvent(event);
    this.emit('event', event);
  }

  resetExtremes(): void {
    this.readouts.resetExtremes();
  }

  /**
   * Takes the last readings, finishes the recording, and only then closes the units.
   * `rescue` gets a last chance to move readings that cannot be written.
   */
  close(rescue?: () => void): Promise<void> {
    return this.inTurn(async () => {
      await this.acquisition?.stop();
      try {
        this.stopRecording();
      } catch (error) {
        if (!rescue) throw error;
        rescue();
        this.stopRecording();
      } finally {
        await this.stopMonitoring();
        await this.pool?.units.close();
      }
    });
  }

  private begin(recorder: Recorder): void {
    for (const { gap } of this.acquisition!.streams) if (gap) recorder.addEvent(gap);
    this.recorder = recorder;
    this.emit('recording-started', recorder.status);
  }

  private end(recorder: Recorder, how: { continues: boolean }): void {
    recorder.finish();
    this.recorder = undefined;
    this.emit('recording-stopped', recorder.status, how);
  }

  private requireReady(): Settings {
    this.refuseWhileRecording();
    if (!this.settings || !this.acquisition) throw new Tc08Error('not-set-up', 'Set up a channel before recording.');
    return this.settings;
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
    const { recorder } = this;
    if (recorder) {
      for (const { info } of this.acquisition!.streams) if (info) recorder.identify(info);
      recorder.record(raw, this.timeline.now());
    }
    this.latestScans = raw;
    const batches = [...raw, ...this.deriver!.derive(raw, this.timeline.now())];
    for (const batch of batches)
      this.readouts.add(
        this.streams.find(({ key }) => key === batch.stream)!,
        batch,
      );
    this.guarded(() => this.emit('cycle', batches));
    if (this.recorder?.sampler.limiter.reached && !this.recorder.status.writeProblem) this.stopRecording();
  }

  /** A fault in what uses the readings must not end the polling. */
  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!this.emit('fault', error)) throw error;
    }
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
