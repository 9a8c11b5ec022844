import { randomUUID } from 'node:crypto';
import type { UnitInfo } from '../../src-shared/thermocouples/inputs';
import type { UnitStatus } from '../../src-shared/run/live';
import { blockOf, isOutage, type Batch, type Scan } from '../../src-shared/run/readings';
import type { RunEvent } from '../../src-shared/run/model';
import type { Clock } from '../clock';
import type { Polled, Unit, UnitSetup } from '../driver/unit';
import { ScanTimer, type PollSpan } from './scan-timer';
import type { Disturbance, Timeline } from './timeline';

export interface UnitPlan extends UnitSetup {
  serial: string;
  intervalMs: number;
}

const GAP_MESSAGES = {
  sleep: 'The computer was asleep.',
  overrun: "The computer did not collect readings in time, and the driver's buffer overflowed.",
  restart: 'The unit was restarted to change its inputs.',
  paused: 'The unit made no readings for a while, as happens when the computer sleeps.',
};

/** One wanted unit across all its connections: it times the scans and reports each hole between them as one gap. */
export class UnitStream {
  unit: Unit | undefined;
  info: UnitInfo | undefined;
  /** The gap that is still going on. */
  gap: RunEvent | undefined;
  /** As the driver granted it, which may be longer than the plan's. */
  intervalMs = 0;
  /** How long the last poll that worked waited for its answer. */
  slownessMs = 0;
  /** How long polls have come back empty. Counted in polls, so that sleep does not add to it. */
  private silentMs = 0;
  private asking: Promise<void> | undefined;
  private answer: (Polled & { span?: PollSpan }) | undefined;
  private timer: ScanTimer | undefined;
  private problem: string | undefined;
  private lastTime: number | undefined;
  private lastCounter: number | undefined;
  private disturbance: Disturbance | undefined;

  constructor(
    public plan: UnitPlan,
    private readonly context: { clock: Clock; timeline: Timeline; onEvent(event: RunEvent): void },
  ) {}

  get status(): UnitStatus {
    const { serial } = this.plan;
    if (this.gap && this.problem) return { serial, state: 'disconnected', problem: this.problem };
    return { serial, state: this.gap || this.lastTime === undefined ? 'connecting' : 'streaming' };
  }

  /** A poll has been sent, and its answer has not been collected. */
  get isAsked(): boolean {
    return this.asking !== undefined;
  }

  get isSilent(): boolean {
    return this.unit !== undefined && this.silentMs > 3 * this.intervalMs + 2000;
  }

  /** Sets the unit up, and starts it. */
  async attach(unit: Unit): Promise<void> {
    await unit.configure(this.plan);
    this.intervalMs = await unit.start(this.plan.intervalMs);
    this.timer = new ScanTimer(this.intervalMs, this.context.clock.monotonic());
    this.unit = unit;
    this.info = unit.info;
    this.lastCounter = undefined;
    this.silentMs = 0;
  }

  /** Takes a new plan. If its unit is there, a gap begins, and it hands the unit over to be attached again. */
  replan(plan: UnitPlan): Unit | undefined {
    const { unit, lastTime } = this;
    this.plan = plan;
    this.unit = undefined;
    if (!unit || this.gap || lastTime === undefined) return unit;
    this.problem = undefined;
    this.gap = { ...this.newGap(lastTime, GAP_MESSAGES.restart), data: { cause: 'restart' } };
    this.context.onEvent(this.gap);
    return unit;
  }

  /** Polls the unit, unless a poll is under way. Resolves when there is an answer to collect. */
  async ask(): Promise<void> {
    if (this.unit) await (this.asking ??= this.poll(this.unit));
  }

  /** The answer, if it has come. */
  collect(pollMs: number): { batch?: Batch; error?: unknown } {
    const { answer } = this;
    if (!answer) return {};
    this.answer = this.asking = undefined;
    const batch = this.accept(answer.scans, answer.span);
    this.silentMs = batch ? 0 : this.silentMs + pollMs;
    return { batch, error: answer.error };
  }

  /** The timeline has gone back by this much. */
  rewind(ms: number): void {
    if (this.lastTime !== undefined) this.lastTime -= ms;
    if (this.gap) this.gap = { ...this.gap, time: this.gap.time - ms };
  }

  /** Marks the unit as lost. However many attempts follow, the outage is one gap, named after its first cause. */
  lose(problem: string): void {
    this.unit = undefined;
    this.slownessMs = 0;
    this.problem = problem;
    if (this.gap) return;
    const slept = this.disturbance?.kind === 'sleep' || this.disturbance?.kind === 'halt';
    const gap = this.newGap(this.lastTime ?? this.context.timeline.now(), slept ? GAP_MESSAGES.sleep : problem);
    this.gap = { ...gap, data: { cause: slept ? 'sleep' : 'disconnected' } };
    this.context.onEvent(this.gap);
  }

  notice(disturbance: Disturbance): void {
    if (disturbance.ms > 0) this.disturbance = disturbance;
  }

  private async poll(unit: Unit): Promise<void> {
    const { clock } = this.context;
    const sent = clock.monotonic();
    const polled = await unit.poll();
    const now = clock.monotonic();
    const { startedMsAgo = now - sent, endedMsAgo = 0 } = polled;
    const span = polled.unanswered ? undefined : { asked: now - startedMsAgo, answered: now - endedMsAgo };
    this.slownessMs = now - sent;
    this.answer = { ...polled, span };
  }

  /** Gives the polled scans their times. */
  private accept(polled: Scan[], span: PollSpan | undefined): Batch | undefined {
    const counters = polled.map((scan) => scan.time);
    const times = span ? this.timer!.time(counters, span) : this.timer!.extrapolate(counters);
    const scans = times.map((monotonic, index): Scan => {
      const time = Math.max(this.context.timeline.at(monotonic), (this.lastTime ?? -Infinity) + 1);
      this.reportGapBefore(time, counters[index]!);
      this.lastTime = time;
      this.lastCounter = counters[index];
      return { time, values: polled[index]!.values };
    });
    return scans.length > 0 ? { stream: this.plan.serial, ...blockOf(scans, scans[0]!.values.length) } : undefined;
  }

  private reportGapBefore(time: number, counter: number): void {
    const { gap, disturbance, lastTime, lastCounter } = this;
    this.gap = this.disturbance = undefined;
    if (gap) return this.context.onEvent({ ...gap, end: Math.max(time, gap.time) });
    if (lastTime === undefined || !isOutage(lastTime, time, this.intervalMs)) return;
    const skipped = lastCounter !== undefined && isOutage(lastCounter, counter, this.intervalMs);
    // A step moves the times but loses no scan.
    if (disturbance?.kind === 'step' && !skipped) return;
    // A unit that has gone on counting through a halt was powered, so the computer was only held up.
    const slept = disturbance?.kind === 'sleep' || (disturbance?.kind === 'halt' && !skipped);
    const cause = slept ? 'sleep' : skipped ? 'overrun' : 'paused';
    this.context.onEvent({ ...this.newGap(lastTime, GAP_MESSAGES[cause]), end: time, data: { cause } });
  }

  private newGap(time: number, message: string): RunEvent {
    return { id: randomUUID(), kind: 'gap', time, end: null, stream: this.plan.serial, message };
  }
}
