import { isDeepStrictEqual } from 'node:util';
import type { AlarmStatus } from '../../src-shared/alarms/status';
import { messageOf } from '../../src-shared/basics/errors';
import type { LiveStatus } from '../../src-shared/run/live';
import type { Batch } from '../../src-shared/run/readings';
import type { Alarm } from '../../src-shared/alarms/schema';
import type { Board, Identity } from './board';
import { createDetector, describeCondition } from './detectors/create';
import type { Detector, Scene, Verdict } from './detectors/detector';

/** One alarm's condition over time: it applies the hold-off, and raises and clears the alarm on the board. */
export class Watch {
  private detector: Detector | undefined;
  private problem: string | undefined;
  private description: string | undefined;
  private beyond: { since: number; cause: string; channels: string[] } | undefined;
  private raised = false;
  private blind = false;

  constructor(
    public alarm: Alarm,
    private readonly board: Board,
  ) {}

  get status(): AlarmStatus {
    const { alarm: id, name } = this.identity;
    if (this.alarm.off) return { id, name, state: 'off' };
    if (this.problem) return { id, name, state: 'broken', problem: this.problem };
    return { id, name, state: this.blind ? 'blind' : this.beyond && !this.raised ? 'holding-off' : 'watching' };
  }

  private get identity(): Identity {
    const { id, name, severity } = this.alarm;
    return { alarm: id, name: name ?? this.description!, severity };
  }

  /** Whether an edited alarm can carry on from this one's state. */
  fits({ when, off }: Alarm): boolean {
    return isDeepStrictEqual(when, this.alarm.when) && Boolean(off) === Boolean(this.alarm.off);
  }

  /** A scene is needed the first time, and whenever the channels have changed. */
  use(alarm: Alarm, scene: Scene | undefined): void {
    this.alarm = alarm;
    if (scene) {
      try {
        this.detector = createDetector(alarm.when, scene);
        this.problem = undefined;
      } catch (error) {
        this.detector = undefined;
        this.problem = messageOf(error);
      }
      // An alarm that has lost its channel keeps the name by which the user knows it.
      if (this.detector || !this.description) this.description = describeCondition(alarm.when, scene);
    }
    this.board.rename(this.identity);
  }

  check(batches: readonly Batch[], status: LiveStatus): void {
    if (!this.alarm.off) this.detector?.check(batches, status, (time, verdict) => this.judge(time, verdict));
  }

  private judge(time: number, verdict: Verdict): void {
    this.blind = verdict === 'unknown';
    if (verdict === 'normal' || verdict === 'between') this.beyond = undefined;
    if (verdict === 'normal') {
      this.raised = false;
      this.board.clear(this.alarm.id, time);
    }
    if (this.raised) return;
    if (verdict === 'beyond') this.beyond = { since: this.beyond?.since ?? time, ...this.detector!.explain() };
    // A hold-off runs on through missing readings: they are no sign that all is well.
    if (!this.beyond || time - this.beyond.since < (this.alarm.holdOffMs ?? 0)) return;
    this.raised = true;
    this.board.raise(this.identity, time, this.beyond.cause, this.beyond.channels);
  }
}
