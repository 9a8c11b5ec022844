import { randomUUID } from 'node:crypto';
import type { UnitInfo } from '../../src-shared/thermocouples/inputs';
import type { UnitStatus } from '../../src-shared/run/live';
import { blockOf, isOutage, type Batch, type Scan } from '../../src-shared/run/readings';
import type { RunEvent } from '../../src-shared/run/model';
import type { Unit, UnitSetup } from '../driver/unit';
import { ScanTimer, type PollSpan } from './scan-timer';
import type { Disturbance, Timeline } from './timeline';

export interface UnitPlan extends UnitSetup {
  serial: string;
  intervalMs: number;
}

const GAP_MESSAGES = {
  sleep: 'The computer was asleep.',
  overrun: "The computer did not collect readings in time, and the driver's buffer overflowed.",
  paused: 'The unit made no readings for a while, as happens when the computer sleeps.',
};

/** One wanted unit across all its connections: it times the scans and reports each hole between them as one gap. */
export class UnitStream {
  unit: Unit | undefined;
  info: UnitInfo | undefined;
  /** The gap that is still going on. */
  gap: RunEvent | undefined;
  /** How long polls have come back empty. Counted in polls, so that sleep does not add to it. */
  silentMs = 0;
  private timer: ScanTimer | undefined;
  private problem: string | undefined;
  private lastTime: number | undefined;
  private lastCounter: number | undefined;
  private disturbance: Disturbance | undefined;

  constructor(
    readonly plan: UnitPlan,
    private readonly timeline: Timeline,
    private readonly emit: (event: RunEvent) => void,
  ) {}

  get status(): UnitStatus {
    const { serial } = this.plan;
    if (this.gap) return { serial, state: 'disconnected', problem: this.problem };
    return { serial, state: this.lastTime === undefined ? 'connecting' : 'streaming' };
  }

  attach(unit: Unit, intervalMs: number, startedAt: number): void {
    this.unit = unit;
    this.info = unit.info;
    this.timer = new ScanTimer(intervalMs, startedAt);
    this.lastCounter = undefined;
    this.silentMs = 0;
  }

  /** Marks the unit as lost. However many attempts follow, the outage is one gap, named after its first cause. */
  lose(problem: string): void {
    this.unit = undefined;
    this.problem = problem;
    if (this.gap) return;
    const slept = this.disturbance?.kind === 'sleep';
    const gap = this.newGap(this.lastTime ?? this.timeline.now(), slept ? GAP_MESSAGES.sleep : problem);
    this.gap = { ...gap, data: { cause: slept ? 'sleep' : 'disconnected' } };
    this.emit(this.gap);
  }

  notice(disturbance: Disturbance): void {
    if (disturbance.ms > 0) this.disturbance = disturbance;
  }

  /** Gives the polled scans their times. */
  accept(polled: Scan[], span: PollSpan): Batch | undefined {
    const counters = polled.map((scan) => scan.time);
    const scans = this.timer!.time(counters, span).map((monotonic, index): Scan => {
      const time = Math.max(this.timeline.at(monotonic), (this.lastTime ?? -Infinity) + 1);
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
    if (gap) return this.emit({ ...gap, end: Math.max(time, gap.time) });
    if (lastTime === undefined || !isOutage(lastTime, time, this.plan.intervalMs)) return;
    const skipped = lastCounter !== undefined && isOutage(lastCounter, counter, this.plan.intervalMs);
    // A step moves the times but loses no scan.
    if (disturbance?.kind === 'step' && !skipped) return;
    const cause = disturbance?.kind === 'sleep' ? 'sleep' : skipped ? 'overrun' : 'paused';
    this.emit({ ...this.newGap(lastTime, GAP_MESSAGES[cause]), end: time, data: { cause } });
  }

  private newGap(time: number, message: string): RunEvent {
    return { id: randomUUID(), kind: 'gap', time, end: null, stream: this.plan.serial, message };
  }
}
