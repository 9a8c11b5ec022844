import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import type { AlarmsStatus, Episode } from '../../src-shared/alarms/status';
import { SECOND } from '../../src-shared/time/duration';
import type { Batch } from '../../src-shared/run/readings';
import type { Settings } from '../../src-shared/settings/schema';
import type { Session } from '../session/session';
import { Dispatcher, type ActionHost, type ActionOutcome } from './actions/dispatcher';
import { Board } from './board';
import { eventOf, type AlarmChange } from './change';
import { sceneOf } from './scene';
import { Watch } from './watch';

const PATROL_MS = SECOND;

/** Checks a session's alarms on every scan, records their changes and carries out their actions. */
export class Alarms extends EventEmitter<{ status: [AlarmsStatus]; outcome: [ActionOutcome] }> {
  readonly actions: Dispatcher;
  private readonly board = new Board((change) => this.announce(change));
  private watches = new Map<string, Watch>();
  private readonly closing = new AbortController();
  private published: AlarmsStatus | undefined;
  private patrolling = false;

  constructor(
    private readonly session: Session,
    host: ActionHost,
  ) {
    super();
    this.actions = new Dispatcher(session, host, (outcome) => this.report(outcome));
    session.on('configured', (settings) => this.use(settings, { sameStreams: false }));
    session.on('amended', (settings) => this.use(settings, { sameStreams: true }));
    session.on('cycle', (batches) => this.check(batches));
    session.on('recording-started', () => {
      for (const change of this.board.recap(session.timeline.now())) session.addEvent(eventOf(change));
    });
    session.on('recording-stopped', (_status, { continues }) => continues || this.actions.forgetStop());
  }

  status(): AlarmsStatus {
    const { episodes } = this.board;
    const sounding = episodes.find(
      ({ alarm, cleared, acknowledged }) =>
        cleared === null && !acknowledged && this.watches.get(alarm)?.alarm.actions.includes('sound'),
    );
    return {
      episodes,
      alarms: [...this.watches.values()].map((watch) => watch.status),
      actions: this.actions.status(),
      sounding: sounding?.severity ?? null,
    };
  }

  /** Takes over what an earlier run of the program left on show. An active one stays so until a reading clears it. */
  restore(episodes: readonly Episode[]): void {
    this.board.restore(episodes);
  }

  acknowledge(alarms: readonly string[]): void {
    for (const alarm of alarms) this.board.acknowledge(alarm, this.session.timeline.now());
    this.publish();
  }

  /** Emits `status` if it has changed. */
  publish(): void {
    if (this.listenerCount('status') === 0) return;
    const status = this.status();
    if (isDeepStrictEqual(status, this.published)) return;
    this.published = status;
    this.emit('status', status);
  }

  /** Gives the actions that are still waiting a last try. */
  close(): Promise<void> {
    this.closing.abort();
    return this.actions.close();
  }

  private use(settings: Settings, { sameStreams }: { sameStreams: boolean }): void {
    const before = this.watches;
    const scene = sceneOf(settings);
    this.actions.use(settings.alarmActions ?? []);
    this.watches = new Map();
    for (const alarm of settings.alarms ?? []) {
      const earlier = before.get(alarm.id);
      const watch = earlier?.fits(alarm) ? earlier : new Watch(alarm, this.board);
      if (earlier && watch !== earlier)
        this.end(alarm.id, alarm.off ? 'It was switched off.' : 'Its condition was changed.');
      watch.use(alarm, watch === earlier && sameStreams ? undefined : scene);
      this.watches.set(alarm.id, watch);
    }
    for (const { alarm } of this.board.episodes) {
      const { state } = this.watches.get(alarm)?.status ?? {};
      if (!state || state === 'off') this.end(alarm, 'It is no longer in use.');
    }
    if (this.watches.size > 0 && !this.patrolling) void this.patrol();
    this.publish();
  }

  private end(alarm: string, why: string): void {
    this.board.clear(alarm, this.session.timeline.now(), `${why} This says nothing of the readings.`);
  }

  private check(batches: readonly Batch[]): void {
    if (this.watches.size === 0) return;
    const status = this.session.status();
    // No unit is being monitored while the channels are being set up.
    if (status.units.length === 0) return;
    for (const watch of this.watches.values()) watch.check(batches, status);
    this.publish();
  }

  /** A driver that hangs brings no cycles, and that too is a lack of data. */
  private async patrol(): Promise<void> {
    this.patrolling = true;
    const { signal } = this.closing;
    let cycles = 0;
    this.session.on('cycle', () => cycles++);
    while (!signal.aborted) {
      const before = cycles;
      // Twice, so that after the whole program was held up the waiting scans come in first.
      await this.session.clock.sleep(PATROL_MS / 2, signal);
      await this.session.clock.sleep(PATROL_MS / 2, signal);
      if (cycles === before && !signal.aborted) this.check([]);
    }
  }

  private announce(change: AlarmChange): void {
    this.session.addEvent(eventOf(change));
    if (change.state !== 'acknowledged')
      this.actions.dispatch(change, this.watches.get(change.alarm)?.alarm.actions ?? []);
  }

  private report(outcome: ActionOutcome): void {
    const { action, state, message } = outcome;
    const time = this.session.timeline.now();
    this.session.addEvent({ id: randomUUID(), kind: 'alarm-action', time, message, data: { action, state } });
    this.emit('outcome', outcome);
  }
}
