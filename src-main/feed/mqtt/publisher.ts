import { systemClock } from '../../clock';
import { alarmMessage } from '../messages';
import { News } from '../news';
import type { Present } from '../present';
import { Turns } from '../turns';
import { Backlog, type Unsent } from './backlog';
import type { Broker } from './broker';
import { causeOf, Connection } from './connection';

const TICK_MS = 1000;
const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 5000;
const EXIT_WAIT_MS = 5000;
const TOPICS = { scan: 'readings', alarm: 'alarms' } as const;

export interface PublisherOptions {
  broker: Broker;
  /** Where the backlog's position is kept. */
  folder: string;
  /** Called when the connection is made, with null, and whenever the reason for having none changes. */
  onConnection(problem: string | null): void;
  onWarning(text: string): void;
}

/** Publishes a station to one broker, for as long as it takes the broker to acknowledge every recorded scan. */
export class Publisher {
  private readonly backlog: Backlog;
  private readonly news: News;
  private readonly turns = new Turns();
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>;
  private readonly saving: NodeJS.Timeout;
  private leaving = false;
  private problem: string | null | undefined;

  constructor(
    private readonly present: Present,
    private readonly options: PublisherOptions,
  ) {
    const { station } = present;
    const { signal } = this.stopping;
    this.backlog = new Backlog(options.folder, options.broker.name, options.onWarning);
    this.news = new News(station, signal);
    station.on(['file-opened', 'file-moved'], ({ file }) => this.backlog.addRecording(file), signal);
    station.on(
      'event',
      ({ event, recorded }) =>
        event.kind === 'alarm' && !recorded && this.backlog.addAlarm(alarmMessage(event, present.simulated)),
      signal,
    );
    if (station.liveFile) this.backlog.addRecording(station.liveFile);
    this.saving = setInterval(() => this.backlog.save(), TICK_MS);
    this.running = this.run();
  }

  /** Sends what it can in `waitMs`, and says `offline`. Returns whether something is left for the next start. */
  async close(waitMs: number = EXIT_WAIT_MS): Promise<boolean> {
    this.leaving = true;
    this.news.announce();
    const timer = setTimeout(() => this.stopping.abort(), this.problem && !this.backlog.pending ? 0 : waitMs);
    await this.running;
    this.stopping.abort();
    clearTimeout(timer);
    clearInterval(this.saving);
    await this.backlog.close();
    return this.backlog.pending;
  }

  private async run(): Promise<void> {
    const { broker } = this.options;
    const { signal } = this.stopping;
    for (let retryMs = FIRST_RETRY_MS; !signal.aborted; retryMs = Math.min(2 * retryMs, LONGEST_RETRY_MS)) {
      let connection: Connection | undefined;
      try {
        connection = await Connection.open(broker, signal);
        await connection.publish('state', 'online', { retain: true });
        await this.publishOn(connection, () => {
          retryMs = FIRST_RETRY_MS / 2;
          this.report(null);
        });
        return await connection.close();
      } catch (error) {
        connection?.drop();
        if (signal.aborted) return;
        this.report(`Cannot publish to ${broker.name}: ${causeOf(error)}. Recorded scans will follow when it works.`);
        if (this.leaving && !this.backlog.pending) return;
      }
      await this.pause(retryMs);
    }
  }

  /** A pause that ends early when it is time to leave, so that the last attempt is not missed. */
  private async pause(ms: number): Promise<void> {
    const { signal } = this.stopping;
    let left = ms;
    do await systemClock.sleep(FIRST_RETRY_MS, signal);
    while ((left -= FIRST_RETRY_MS) > 0 && !this.leaving);
  }

  private report(problem: string | null): void {
    if (problem !== this.problem) this.options.onConnection((this.problem = problem));
  }

  /** Resolves when it is time to leave and nothing is left to send. */
  private async publishOn(connection: Connection, onWorking: () => void): Promise<void> {
    const sent = { status: '', latest: '' };
    for (;;) {
      connection.lost.throwIfAborted();
      const { edition } = this.news;
      const { leaving } = this;
      await this.publishPresent(connection, sent);
      const unsent = await this.turns.take(() => this.backlog.next(this.present.station.liveFile?.path));
      await publishInOrder(connection, unsent ?? []);
      onWorking();
      if (unsent) continue;
      if (leaving) return;
      await this.news.after(edition, TICK_MS, connection.lost);
    }
  }

  /** The present goes ahead of any backlog, when it has changed. */
  private async publishPresent(connection: Connection, sent: { status: string; latest: string }): Promise<void> {
    const status = this.present.status();
    const steady = JSON.stringify({
      ...status,
      time: 0,
      recording: status.recording && { ...status.recording, scans: 0 },
    });
    if (steady !== sent.status) await connection.publish('status', JSON.stringify(status), { retain: true });
    sent.status = steady;
    const latest = this.present.latest();
    const text = JSON.stringify(latest);
    // Not retained: a dashboard that connects later must not take an old reading for the present one.
    if (latest.time !== null && text !== sent.latest) await connection.publish('latest', text);
    sent.latest = text;
  }
}

async function publishInOrder(connection: Connection, unsent: Unsent[]): Promise<void> {
  const { inFlight } = connection;
  for (let start = 0; start < unsent.length; start += inFlight) {
    const window = unsent.slice(start, start + inFlight);
    const outcomes = await Promise.allSettled(
      window.map(({ kind, message }) => connection.publish(TOPICS[kind], JSON.stringify(message))),
    );
    outcomes.forEach((outcome, index) => {
      if (outcome.status === 'rejected') throw outcome.reason;
      window[index]!.acknowledge();
    });
  }
}
