import { randomUUID } from 'node:crypto';
import { rangeWord, stateOf, type Batch } from '../../../src-shared/run/readings';
import type { RunEvent, StreamInfo } from '../../../src-shared/run/model';

// A reading that hovers at the limit is one episode, not an event a scan.
const SETTLE_MS = 10_000;

/** Makes one event of each stretch in which a unit's channel is over-range. */
export class OverRangeTracker {
  private readonly episodes = new Map<string, { event: RunEvent; backSince: number | null }>();

  get ongoing(): RunEvent[] {
    return [...this.episodes.values()].filter(({ backSince }) => backSince === null).map(({ event }) => event);
  }

  add(stream: StreamInfo, { times, columns }: Batch): RunEvent[] {
    const events: RunEvent[] = [];
    stream.channels.forEach(({ key, name }, column) => {
      times.forEach((time, row) => {
        const state = stateOf(columns[column]![row]!);
        const episode = this.episodes.get(key);
        if (state === 'ok' && episode?.backSince === null) {
          episode.backSince = time;
          events.push({ ...episode.event, end: time });
        } else if (state === 'over-range' && episode?.backSince !== null) {
          const event: RunEvent =
            episode && time - episode.backSince < SETTLE_MS
              ? episode.event
              : {
                  id: randomUUID(),
                  kind: 'over-range',
                  time,
                  end: null,
                  stream: stream.key,
                  channel: key,
                  message: `${name} was ${rangeWord(columns[column]![row]!)}.`,
                };
          this.episodes.set(key, { event, backSince: null });
          events.push(event);
        }
      });
    });
    return events;
  }
}
