import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../src-shared/basics/errors';
import { clamp } from '../../src-shared/basics/numbers';
import type { RunEvent } from '../../src-shared/run/model';
import type { Batch } from '../../src-shared/run/readings';
import { within, type Clock } from '../clock';
import { Queue } from '../queue';
import type { Timeline } from './timeline';
import type { Discovery, DiscoveryOptions, UnitPool } from './unit-pool';
import { UnitStream, type UnitPlan } from './unit-stream';

const RETRY_MS = 250;
const RETRY_AMONG_STRANGERS_MS = 1000;
const RETRY_AFTER_ERROR_MS = 1000;
/** How long a cycle waits for its polls. A later answer goes with a later cycle. */
const PATIENCE_MS = 250;
const NOT_FOUND = 'The unit was not found. Plug it in, and close other programs that use it.';

export interface AcquisitionOptions {
  plans: UnitPlan[];
  pool: UnitPool;
  clock: Clock;
  timeline: Timeline;
  /** Overrides how often the driver is asked for readings. */
  pollMs?: number;
  /** The computer's clock has been set. Called before the scans that follow are given their times. */
  onClockStep(ms: number): void;
  /** Called at a steady pace, whatever the drivers do, with the scans that have come. It must not throw. */
  onCycle(batches: Batch[]): void;
  onEvent(event: RunEvent): void;
}

/** Keeps the planned units streaming: it polls those that are there, and looks for the others for ever. */
export class Acquisition {
  streams: UnitStream[];
  /** How far behind the present the newest scans may be for no fault of their unit: a slow library, a busy computer. */
  lagMs = 0;
  private readonly pollMs: number;
  private readonly stopping = new AbortController();
  private readonly closing = new Set<Promise<unknown>>();
  /** Searches for units, and changes of plan, take turns. */
  private readonly turns = new Queue();
  /** Units that are about to be set up anew, and so are not polled again. */
  private resting: UnitStream[] = [];
  private onDelivered: (() => void) | undefined;
  private polling: Promise<void> | undefined;
  private searching: Promise<void> | undefined;

  constructor(private readonly options: AcquisitionOptions) {
    this.streams = options.plans.map((plan) => new UnitStream(plan, options));
    this.pollMs = options.pollMs ?? clamp(Math.min(...options.plans.map((plan) => plan.intervalMs)) / 4, 50, 250);
  }

  /** Resolves after the first attempt to connect, and before any scan is delivered. */
  async start(): Promise<void> {
    const firstAttempt = this.turns.add(() => this.connectMissing());
    this.searching = this.search(firstAttempt);
    await firstAttempt;
    this.polling = this.pollUntilStopped();
  }

  /**
   * Takes further units, and sets up anew those whose plan has changed, while the others go on. `onSwitch` is called
   * after the last scan of the old plans has been delivered, and before the first of the new.
   */
  async change(plans: UnitPlan[], onSwitch: () => void): Promise<void> {
    const planFor = ({ plan }: UnitStream): UnitPlan => plans.find(({ serial }) => serial === plan.serial)!;
    const changed = this.streams.filter((stream) => !isDeepStrictEqual(stream.plan, planFor(stream)));
    const added = plans.filter(({ serial }) => !this.streams.some(({ plan }) => plan.serial === serial));
    if (changed.length + added.length === 0) return onSwitch();
    await this.turns.add(async () => {
      do {
        await new Promise<void>((resolve) => (this.onDelivered = resolve));
        this.resting = changed;
      } while (changed.some((stream) => stream.isAsked));
      this.resting = [];
      onSwitch();
      this.streams.push(...added.map((plan) => new UnitStream(plan, this.options)));
      await Promise.all(changed.map((stream) => this.restart(stream, planFor(stream))));
      if (added.length > 0) await this.connectMissing();
    });
  }

  /** Lists the units that are in use and those that are free, while polling goes on. */
  survey(options: DiscoveryOptions): Promise<Discovery> {
    const { pool } = this.options;
    return this.turns.add(async () => {
      const { units, error } = await pool.discover(options);
      await pool.releaseSpares();
      const free = units.filter(({ serial }) => !this.streams.some(({ info }) => info?.serial === serial));
      return { units: [...this.streams.flatMap(({ info }) => info ?? []), ...free], error };
    });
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
    const { clock } = this.options;
    const { signal } = this.stopping;
    for (;;) {
      const due = clock.monotonic() + this.pollMs + PATIENCE_MS;
      await clock.sleep(this.pollMs, signal);
      if (signal.aborted) break;
      const idle = this.streams.filter((stream) => !stream.isAsked && !this.resting.includes(stream));
      await within(clock, PATIENCE_MS, Promise.all(idle.map((stream) => stream.ask())));
      this.deliver(clock.monotonic() - due);
    }
    // The last poll starts after the stop: the answer to one that was under way can be seconds old.
    for (let polls = this.streams.some((stream) => stream.isAsked) ? 2 : 1; polls > 0; polls--) {
      await Promise.all(this.streams.map((stream) => stream.ask()));
      this.deliver(0);
    }
  }

  private deliver(heldUpMs: number): void {
    this.checkClock();
    const batches: Batch[] = [];
    for (const stream of this.streams) {
      const { batch, error } = stream.collect(this.pollMs);
      if (batch) batches.push(batch);
      if (error) this.drop(stream, messageOf(error));
      else if (stream.isSilent) {
        // Silence may be the unit or the library, so it is opened again in another.
        this.track(this.options.pool.distrust());
        this.drop(stream, 'The unit stopped sending readings.');
      }
    }
    this.lagMs = Math.max(0, heldUpMs, ...this.streams.map((stream) => stream.slownessMs));
    this.options.onCycle(batches);
    this.onDelivered?.();
  }

  private async restart(stream: UnitStream, plan: UnitPlan): Promise<void> {
    const unit = stream.replan(plan);
    if (!unit) return;
    try {
      await unit.stop();
      await stream.attach(unit);
    } catch (failure) {
      await this.options.pool.release(unit);
      stream.lose(messageOf(failure));
    }
  }

  private checkClock(): void {
    const disturbance = this.options.timeline.check();
    if (!disturbance) return;
    for (const stream of this.streams) stream.notice(disturbance);
    if (disturbance.kind === 'step') this.options.onClockStep(disturbance.ms);
  }

  private drop(stream: UnitStream, problem: string): void {
    this.close(stream);
    stream.lose(problem);
  }

  private close({ unit }: UnitStream): void {
    if (unit) this.track(this.options.pool.release(unit));
  }

  private track(closed: Promise<void>): void {
    this.closing.add(closed);
    void closed.then(() => this.closing.delete(closed));
  }

  private async search(firstAttempt: Promise<number>): Promise<void> {
    const { signal } = this.stopping;
    let pause = await firstAttempt;
    for (;;) {
      await this.options.clock.sleep(Math.max(pause, this.pollMs), signal);
      if (signal.aborted) return;
      pause = await this.turns.add(() => this.connectMissing());
    }
  }

  /** Returns how long to wait before looking again. */
  private async connectMissing(): Promise<number> {
    const { pool } = this.options;
    const missing = this.streams.filter((stream) => !stream.unit);
    if (missing.length === 0) return RETRY_MS;
    await Promise.all(this.closing);
    const wanted = missing.map((stream) => stream.plan.serial);
    const { error } = await pool.discover({ wanted, signal: this.stopping.signal });
    // Side by side, so that units found together scan together.
    await Promise.all(
      missing.map(async (stream) => {
        const unit = pool.take(stream.plan.serial);
        if (!unit) return stream.lose(error ? messageOf(error) : NOT_FOUND);
        try {
          await stream.attach(unit);
        } catch (failure) {
          await pool.release(unit);
          stream.lose(messageOf(failure));
        }
      }),
    );
    const strangers = await pool.releaseSpares();
    return error ? RETRY_AFTER_ERROR_MS : strangers > 0 ? RETRY_AMONG_STRANGERS_MS : RETRY_MS;
  }
}
