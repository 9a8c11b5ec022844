import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { DAY, HOUR, MINUTE, SECOND } from '../../src-shared/time/duration';
import { Tc08Error } from '../../src-shared/basics/errors';
import type { Formula } from '../../src-shared/formula/formula';
import type { Batch } from '../../src-shared/run/readings';
import { runName } from '../../src-shared/run/file-name';
import type { RunSettings } from '../../src-shared/settings/schedule';
import { localTimeZone, ZoneOffsets } from '../../src-shared/time/time-zone';
import type { InterruptedRun } from '../session/interrupted';
import type { RunLimit } from '../session/run-limit';
import type { Session } from '../session/session';
import { ConditionWatch } from './condition-watch';

export interface StartOptions {
  /** The first file. Without it, the name comes from the template. */
  path?: string;
  force?: boolean;
  /** Replaces the settings' duration. */
  durationMs?: number;
  /** Does not wait for the settings' start time or condition. */
  now?: boolean;
}

interface RunControlEvents {
  /** `isWaiting` has changed. */
  waiting: [];
  /** Something that nobody was waiting for has failed. It will be tried again. */
  problem: [error: unknown];
}

/** Starts and stops a session's recordings as the settings say: at a time, on a condition, in a new file every day. */
export class RunControl extends EventEmitter<RunControlEvents> {
  private readonly zone = new ZoneOffsets(localTimeZone());
  private waiting: { options: StartOptions; watch: ConditionWatch | undefined; isDue: boolean } | undefined;
  private stopping: { condition: string; watch: ConditionWatch; wasFalse: boolean; isDue: boolean } | undefined;
  private durationMs: number | undefined;
  private fileStart = 0;
  private retryAt = -Infinity;

  /** `pathFor` turns a name into a path that is free. */
  constructor(
    private readonly session: Session,
    private readonly pathFor: (name: string) => string,
  ) {
    super();
    session.on('cycle', (batches) => (session.recording ? this.whileRecording(batches) : this.whileWaiting(batches)));
    session.on('recording-started', ({ first }) => (this.fileStart = first ?? session.timeline.now()));
    for (const change of ['configured', 'amended'] as const) session.on(change, () => this.takeSettings());
  }

  get isWaiting(): boolean {
    return this.waiting !== undefined;
  }

  /** Starts recording, or starts waiting for the moment to. */
  start(options: StartOptions = {}): void {
    const { start = {} } = this.settings;
    this.refusePastEnd(this.session.timeline.now());
    if (options.now || (!start.condition && !(this.startTime > this.session.timeline.now())))
      return this.begin(options);
    this.refusePastEnd(this.startTime);
    this.waiting = { options, watch: this.watch(start.condition), isDue: false };
    this.emit('waiting');
  }

  /** With a duration, that counts from the next scan; otherwise the run's own limits go on from where they were. */
  async resume(run: InterruptedRun, { durationMs }: { durationMs?: number } = {}): Promise<void> {
    const limit = durationMs === undefined ? limitOf(run.settings.runs) : { durationMs };
    const countFromStart = durationMs === undefined;
    const end = Math.min(
      limit.endTime ?? Infinity,
      countFromStart ? (run.progress.start ?? Infinity) + (limit.durationMs ?? Infinity) : Infinity,
    );
    if (end <= this.session.timeline.now() || run.progress.scans >= (limit.scans ?? Infinity)) {
      throw new Tc08Error('run-over', `${run.path} has reached the end that was set for it. Start a new recording.`);
    }
    this.stopWaiting();
    await this.session.resumeRecording(run, { limit, countFromStart });
    this.durationMs = durationMs;
    this.stopping = undefined;
    this.watchForStop();
  }

  /** Stops recording, or waiting. */
  stop(): void {
    this.stopWaiting();
    this.session.stopRecording();
  }

  /** Ends this run and starts the next, with no scan lost between them. */
  next(): void {
    this.session.switchRecording(this.newPath(), { sameRun: false });
  }

  private get settings(): RunSettings {
    return this.session.settings?.runs ?? {};
  }

  private get startTime(): number {
    return Date.parse(this.settings.start?.time ?? '');
  }

  private get limit(): RunLimit {
    return { ...limitOf(this.settings), ...(this.durationMs !== undefined && { durationMs: this.durationMs }) };
  }

  private begin({ path, force, durationMs }: StartOptions, withLatestScans: boolean = false): void {
    this.durationMs = durationMs;
    this.session.startRecording(path ?? this.newPath(), { force, limit: this.limit, withLatestScans });
    this.stopping = undefined;
    this.watchForStop();
    this.stopWaiting();
  }

  private takeSettings(): void {
    if (this.waiting) this.waiting.watch = this.watch(this.settings.start?.condition);
    if (!this.session.recording) return;
    this.session.setLimit(this.limit);
    this.watchForStop();
  }

  private watchForStop(): void {
    const condition = this.settings.stop?.condition;
    if (JSON.stringify(condition) === this.stopping?.condition) return;
    this.stopping = condition && {
      condition: JSON.stringify(condition),
      watch: this.watch(condition)!,
      wasFalse: false,
      isDue: false,
    };
  }

  private whileWaiting(batches: Batch[]): void {
    const { waiting } = this;
    if (!waiting) return;
    const isTrue = waiting.watch?.check(batches).includes(true) ?? true;
    waiting.isDue ||= isTrue && !(this.startTime > this.session.timeline.now());
    if (waiting.isDue) this.attempt(SECOND, () => this.begin(waiting.options, waiting.watch !== undefined));
  }

  private whileRecording(batches: Batch[]): void {
    const { stopping, session } = this;
    // It must turn true: "below 40" is meant to end a bake, not to prevent it.
    for (const isTrue of stopping?.watch.check(batches) ?? []) {
      if (isTrue && stopping!.wasFalse && !stopping!.isDue) {
        stopping!.isDue = true;
        session.addEvent({
          id: randomUUID(),
          kind: 'stop',
          time: session.timeline.now(),
          message: 'The stop condition was met.',
        });
      }
      stopping!.wasFalse ||= !isTrue;
    }
    // The write fault has its own warning, and both of these can wait for it to clear.
    if (session.recording!.writeProblem) return;
    if (stopping?.isDue) this.attempt(SECOND, () => session.stopRecording());
    else if (this.isNewFileDue())
      this.attempt(MINUTE, () => session.switchRecording(this.newPath(), { sameRun: true }));
  }

  private isNewFileDue(): boolean {
    const { newFileEvery } = this.settings;
    const now = this.session.timeline.now();
    if (!newFileEvery || now >= (this.session.recording!.endTime ?? Infinity) - SECOND) return false;
    if (newFileEvery !== 'day') return now >= this.fileStart + newFileEvery.hours * HOUR;
    const dayOf = (time: number): number => Math.floor((time + this.zone.at(time)) / DAY);
    return dayOf(this.fileStart) < dayOf(now);
  }

  private attempt(retryMs: number, work: () => void): void {
    const now = this.session.clock.monotonic();
    if (now < this.retryAt) return;
    try {
      work();
    } catch (error) {
      this.retryAt = now + retryMs;
      this.emit('problem', error);
    }
  }

  private refusePastEnd(start: number): void {
    if (!((this.limit.endTime ?? Infinity) <= start)) return;
    throw new Tc08Error(
      'run-over',
      'The stop time is not after the start. Change it under Start and stop, or in the settings file.',
    );
  }

  private watch(condition: Formula | undefined): ConditionWatch | undefined {
    return condition && new ConditionWatch(condition, this.session.streams);
  }

  private newPath(): string {
    if (!this.session.settings) throw new Tc08Error('not-set-up', 'Set up a channel before recording.');
    return this.pathFor(runName(this.session.settings, this.session.timeline.now(), this.zone));
  }

  private stopWaiting(): void {
    if (!this.waiting) return;
    this.waiting = undefined;
    this.emit('waiting');
  }
}

function limitOf({ stop = {} }: RunSettings = {}): RunLimit {
  return { durationMs: stop.durationMs, scans: stop.scans, endTime: stop.time ? Date.parse(stop.time) : undefined };
}
