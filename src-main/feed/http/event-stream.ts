import type { IncomingMessage, ServerResponse } from 'node:http';
import * as z from 'zod';
import { isoTime } from '../messages';
import type { News } from '../news';
import type { Present } from '../present';
import type { FeedReader } from '../reads';
import type { Turns } from '../turns';
import type { History } from './history';
import { Query } from './query';
import { Refusal } from './refusal';

const HEARTBEAT_MS = 15_000;

/** An event's id holds all that is needed to go on after it, so it outlasts this program. */
const cursorSchema = z.tuple([
  z.int().describe('the start of the stretch'),
  z.int().describe('the time before which nothing is wanted'),
  z.record(z.string(), z.int()).describe("each stream's last scan"),
  z.string().nullable().describe('the last alarm event'),
]);
type Cursor = z.output<typeof cursorSchema>;

function idOf(cursor: Cursor): string {
  return Buffer.from(JSON.stringify(cursor)).toString('base64url');
}

function cursorOf(id: string): Cursor {
  try {
    return cursorSchema.parse(JSON.parse(Buffer.from(id, 'base64url').toString()));
  } catch {
    throw new Refusal(400, 'That is not an event id of this feed. Leave it out to start from now.');
  }
}

interface Step {
  text: string;
  /** Null when the reader is up to date. */
  cursor: Cursor | null;
}

/** Server-sent events. Each client pulls from the history at its own pace, so nothing is queued for a slow one. */
export class EventStreams {
  /** Clients that are up to date all ask for the same step. */
  private lastStep: { key: string; step: Promise<Step> } | undefined;

  constructor(
    private readonly present: Present,
    private readonly history: History,
    private readonly news: News,
    private readonly turns: Turns,
    private readonly reader: FeedReader,
  ) {}

  /** Resolves when the client has gone, or when the feed is `closing` and the client has everything. */
  async serve(request: IncomingMessage, response: ServerResponse, url: URL, closing: AbortSignal): Promise<void> {
    let cursor = this.startOf(request, url);
    const gone = new AbortController();
    request.socket.once('close', () => gone.abort());
    response.writeHead(200, {
      'Content-Type': 'text/event-stream; charset=utf-8',
      'X-Accel-Buffering': 'no',
      Connection: 'close',
    });
    if (request.method === 'HEAD') return void response.end();
    response.write(`retry: 1000\nid: ${idOf(cursor)}\n\n`);

    let toldOfLossBefore = 0;
    let lastWrite = performance.now();
    while (!gone.signal.aborted) {
      const { edition } = this.news;
      const isLast = closing.aborted;
      const step = await this.turns.take(() => this.stepAfter(cursor));
      let { text } = step;
      const { completeFrom } = this.history;
      // Not before there is something to send: a file that is about to be resumed may still bring the rest.
      if (text && completeFrom > Math.max(toldOfLossBefore, cursor[1], ...Object.values(cursor[2]))) {
        toldOfLossBefore = completeFrom;
        text = `event: incomplete\ndata: ${JSON.stringify({ before: isoTime(completeFrom) })}\n\n${text}`;
      }
      if (text || performance.now() - lastWrite >= HEARTBEAT_MS) {
        await written(response, text || ':\n\n', gone.signal);
        lastWrite = performance.now();
      }
      if (step.cursor) cursor = step.cursor;
      else if (isLast) break;
      else await this.news.after(edition, HEARTBEAT_MS, gone.signal);
    }
    response.end();
  }

  private startOf({ headers }: IncomingMessage, { searchParams }: URL): Cursor {
    const from = new Query(searchParams, ['from', 'after']).time('from');
    const id = headers['last-event-id'] || searchParams.get('after');
    if (id) return cursorOf(String(id));
    if (from !== undefined) return [0, from, {}, null];
    return [this.history.stretches.at(-1)?.start ?? 0, this.present.station.timeline.now(), {}, null];
  }

  private stepAfter(cursor: Cursor): Promise<Step> {
    const key = `${this.news.edition} ${idOf(cursor)}`;
    if (this.lastStep?.key !== key) this.lastStep = { key, step: this.read(cursor) };
    return this.lastStep.step;
  }

  private async read([start, from, times, alarm]: Cursor): Promise<Step> {
    const { stretches } = this.history;
    const stretch = stretches.find((each) => each.start >= start && each.end >= from) ?? stretches.at(-1);
    // A file that cannot be written may not be readable either. Its scans follow when it is.
    if (!stretch || (stretch.end === Infinity && this.present.station.recording?.writeProblem))
      return { text: '', cursor: null };
    // Before the read, since a stretch that ends meanwhile may have gained its last scans.
    const { end } = stretch;
    const entries = await this.history.attempt(stretch, (place, held) =>
      this.reader.read(place, 'entries', { times, alarm }, from, held),
    );
    if (!entries?.length) {
      if (end === Infinity) return { text: '', cursor: null };
      const wentBack = stretches.find((each) => each.start > stretch.start)?.wentBack;
      return {
        text: '',
        cursor: wentBack ? [stretch.start + 1, 0, {}, alarm] : [stretch.start + 1, from, times, alarm],
      };
    }
    const cursors = entries.map(({ position }): Cursor => [stretch.start, from, position.times, position.alarm]);
    const events = entries.map(({ kind, message }, index) => {
      // Scans are the default kind of event, which is what `onmessage` gets.
      const name = kind === 'scan' ? '' : `event: ${kind}\n`;
      return `id: ${idOf(cursors[index]!)}\n${name}data: ${JSON.stringify(message)}\n\n`;
    });
    return { text: events.join(''), cursor: cursors.at(-1)! };
  }
}

/** Resolves when the system has taken the text, or the client has gone. */
function written(response: ServerResponse, text: string, gone: AbortSignal): Promise<void> {
  if (gone.aborted) return Promise.resolve();
  return new Promise((resolve) => {
    const done = (): void => {
      gone.removeEventListener('abort', done);
      resolve();
    };
    gone.addEventListener('abort', done);
    response.write(text, done);
  });
}
