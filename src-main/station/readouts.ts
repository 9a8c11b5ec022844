import { staleAfterMs, type Readout, type UnitStatus } from '../../src-shared/run/live';
import { stateOf, UNDER_RANGE, type Batch } from '../../src-shared/run/readings';
import type { StreamInfo } from '../../src-shared/run/model';

const WAITING: Readout = { state: 'waiting', value: null, time: null, min: null, max: null };

/** Each channel's latest reading, with its extremes since the last reset. */
export class Readouts {
  private readonly latest = new Map<string, Readout>();

  add({ channels }: StreamInfo, { times, columns }: Batch): void {
    const time = times.at(-1)!;
    channels.forEach(({ key }, column) => {
      let { min, max } = this.latest.get(key) ?? WAITING;
      for (const value of columns[column]!) {
        if (!Number.isFinite(value)) continue;
        min = Math.min(min ?? value, value);
        max = Math.max(max ?? value, value);
      }
      // Without spreads, which took a fifth of a cycle with 64 units.
      const last = columns[column]!.at(-1)!;
      const readout: Readout = { state: stateOf(last), value: Number.isFinite(last) ? last : null, time, min, max };
      if (last === UNDER_RANGE) readout.below = true;
      this.latest.set(key, readout);
    });
  }

  /** After a change: a channel that is worked out as before keeps its extremes, and the others start from `recent`. */
  keptFor(old: readonly StreamInfo[], streams: readonly StreamInfo[], recent: readonly Batch[]): Readouts {
    const next = new Readouts();
    const byKey = new Map(streams.map((stream) => [stream.key, stream]));
    for (const batch of recent) next.add(byKey.get(batch.stream)!, batch);
    next.resetExtremes();
    const before = new Map(old.flatMap(({ channels }) => channels.map((channel) => [channel.key, channel])));
    for (const { key, type, derivation } of streams.flatMap(({ channels }) => channels)) {
      const [was, readout] = [before.get(key), this.latest.get(key)];
      if (readout && was?.type === type && was?.derivation === derivation) next.latest.set(key, readout);
      // It has no reading of its new kind yet.
      else if (derivation === undefined || next.latest.get(key)?.state === 'missing') next.latest.delete(key);
    }
    return next;
  }

  resetExtremes(): void {
    for (const [key, readout] of this.latest)
      this.latest.set(key, { ...readout, min: readout.value, max: readout.value });
  }

  /** A reading that is no longer current is given without its value. */
  current(
    streams: readonly StreamInfo[],
    units: readonly UnitStatus[],
    ageOf: (time: number) => number,
  ): Record<string, Readout> {
    const absent = new Set(units.filter((unit) => unit.state === 'disconnected').map((unit) => unit.serial));
    const lost = new Set(
      streams.flatMap(({ key, channels }) => (absent.has(key) ? channels.map((channel) => channel.key) : [])),
    );
    const readouts: Record<string, Readout> = {};
    for (const stream of streams) {
      for (const { key, replaces } of stream.channels) {
        const readout = this.latest.get(key) ?? WAITING;
        const stale = readout.time !== null && ageOf(readout.time) > staleAfterMs(stream);
        if (lost.has(replaces ?? key)) readouts[key] = { ...readout, state: 'disconnected', value: null };
        else readouts[key] = stale ? { ...readout, state: 'missing', value: null } : readout;
      }
    }
    return readouts;
  }
}
