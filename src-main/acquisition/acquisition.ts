import { randomUUID } from 'node:crypto';
import { formatDuration } from '../../src-shared/time/duration';
import { messageOf } from '../../src-shared/basics/errors';
import { clamp } from '../../src-shared/basics/numbers';
import type { Batch } from '../../src-shared/run/readings';
import type { RunEvent } from '../../src-shared/run/model';
import type { Clock } from '../clock';
import type { Timeline } from './timeline';
import type { UnitPool } from './unit-pool';
import { UnitStream, type UnitPlan } from './unit-stream';

const RETRY_MS = 250;
const RETRY_AMONG_STRANGERS_MS = 1000;
const RETRY_AFTER_ERROR_MS = 1000;
const NOT_FOUND = 'The unit was not found. Plug it in, and close other programs that use it.';

export interface AcquisitionOptions {
  plans: UnitPlan[];
  pool: UnitPool;
  clock: Clock;
  timeline: Timeline;
  /** Overrides how often the driver is asked for readings. */
  pollMs?: number;
  /** Called after every poll, with whatever it brought. */
  onCycle(batches: Batch[]): void;
  onEvent(event: RunEvent): void;
}

/** Keeps the planned units streaming: it polls those that are there, and looks for the others for ever. */
export class Acquisition {
  readonly streams: UnitStream[];
  private readonly pollMs: number;
  private readonly stopping = new AbortController();
  private readonly closing = new Set<Promise<void>>();
  /** Streams whose present outage has already cost the others a restart of the driver. */
  private readonly restartedFor = new Set<UnitStream>();
  private restartWanted = false;
  private polling: Promise<void> | undefined;
  private searching: Promise<void> | undefined;

  constructor(private readonly options: AcquisitionOptions) {
    this.streams = options.plans.map((plan) => new UnitStream(plan, options.timeline, options.onEvent));
    this.pollMs = options.pollMs ?? clamp(Math.min(...options.plans.map((plan) => plan.intervalMs)) / 4, 50, 250);
  }

  /** Resolves after the first attempt to connect, and before any scan is delivered. */
  async start(): Promise<void> {
    const firstAttempt = this.connectMissing();
    this.searching = this.search(firstAttempt);
    await firstAttempt;
    this.polling = this.pollUntilStopped();
  }

  /** Delivers the last readings. The units stay open until `release`, since closing one can crash the driver. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await this.polling;
  }

  async release(): Promise<void> {
    await this.searching;
    for (const stream of this.streams) this.close(stream);
    await Promise.all(this.closing);
  }

  private async pollUntilStopped(): Promise<void> {
    const { signal } = this.stopping;
    // The last poll starts after the stop: the answer to one that was under way can be seconds old.
    for (let last = false; !last;) {
      await this.options.clock.sleep(this.pollMs, signal);
      last = signal.aborted;
      await this.poll();
    }
  }

  private async poll(): Promise<void> {
    const { clock } = this.options;
    const asked = clock.monotonic();
    const answers = await Promise.all(
      this.streams
        .filter((stream) => stream.unit)
        .map(async (stream) => ({ stream, ...(await stream.unit!.poll()), answered: clock.monotonic() })),
    );
    this.checkClock();

    const batches: Batch[] = [];
    for (const { stream, scans, error, answered } of answers) {
      const batch = stream.accept(scans, { asked, answered });
      if (batch) {
        batches.push(batch);
        this.restartedFor.delete(stream);
      }
      stream.silentMs = batch ? 0 : stream.silentMs + this.pollMs;
      if (error) this.drop(stream, messageOf(error));
    }
    for (const stream of this.streams) {
      if (stream.unit && stream.silentMs > 3 * stream.plan.intervalMs + 2000) this.dropSilent(stream);
    }
    this.options.onCycle(batches);
  }

  private checkClock(): void {
    const disturbance = this.options.timeline.check();
    if (!disturbance) return;
    for (const stream of this.streams) stream.notice(disturbance);
    if (disturbance.kind !== 'step') return;
    const size = formatDuration(Math.round(Math.abs(disturbance.ms) / 100) * 100);
    this.options.onEvent({
      id: randomUUID(),
      kind: 'clock-step',
      time: this.options.timeline.now(),
      message:
        disturbance.ms > 0
          ? `The computer's clock was set forward by ${size}. No reading was lost.`
          : `The computer's clock was set back by ${size}. Recorded times carry on unbroken, ahead of it by that much.`,
      data: { stepMs: Math.round(disturbance.ms) },
    });
  }

  /** Silence may be the unit or the library. A restart of the library costs the other units a gap, so it comes second. */
  private dropSilent(silent: UnitStream): void {
    const othersFlow = this.streams.some(
      (stream) => stream.unit && !stream.gap && stream.silentMs < 2 * stream.plan.intervalMs,
    );
    const reopeningFailed = silent.gap !== undefined && !this.restartedFor.has(silent);
    this.drop(silent, 'The unit stopped sending readings.');
    if (othersFlow && !reopeningFailed) return;
    this.restartedFor.add(silent);
    this.restartWanted = true;
    for (const stream of this.streams) {
      if (stream.unit) this.drop(stream, 'The driver stopped sending readings and was restarted.');
    }
  }

  private drop(stream: UnitStream, problem: string): void {
    this.close(stream);
    stream.lose(problem);
  }

  private close({ unit }: UnitStream): void {
    if (!unit) return;
    const closed = unit.close().catch(() => void (this.restartWanted = true));
    this.closing.add(closed);
    void closed.then(() => this.closing.delete(closed));
  }

  private async search(firstAttempt: Promise<number>): Promise<void> {
    const { signal } = this.stopping;
    let pause = await firstAttempt;
    for (;;) {
      await this.options.clock.sleep(Math.max(pause, this.pollMs), signal);
      if (signal.aborted) return;
      pause = await this.connectMissing();
    }
  }

  /** Returns how long to wait before looking again. */
  private async connectMissing(): Promise<number> {
    const { pool, clock } = this.options;
    const missing = this.streams.filter((stream) => !stream.unit);
    if (missing.length === 0) return RETRY_MS;
    await Promise.all(this.closing);
    if (this.restartWanted) await pool.close();
    this.restartWanted = false;

    const wanted = missing.map((stream) => stream.plan.serial);
    const { error } = await pool.discover({ wanted, signal: this.stopping.signal });
    // Side by side, so that units found together scan together.
    await Promise.all(
      missing.map(async (stream) => {
        const unit = pool.take(stream.plan.serial);
        if (!unit) return stream.lose(error ? messageOf(error) : NOT_FOUND);
        try {
          await unit.configure(stream.plan);
          stream.attach(unit, await unit.start(stream.plan.intervalMs), clock.monotonic());
        } catch (failure) {
          await unit.close();
          stream.lose(messageOf(failure));
        }
      }),
    );
    const strangers = await pool.releaseSpares();
    return error ? RETRY_AFTER_ERROR_MS : strangers > 0 ? RETRY_AMONG_STRANGERS_MS : RETRY_MS;
  }
}
