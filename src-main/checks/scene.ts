// What checks need to know of a run besides its readings.
import { planProcessing } from '../../src-shared/calculations/plan';
import { spellDuration } from '../../src-shared/checks/words';
import { referenceKey } from '../../src-shared/formula/references';
import { SLOWEST_STREAM_MS } from '../../src-shared/run/channels';
import { elapsedZero, type RunEvent, type RunInfo } from '../../src-shared/run/model';
import type { TimeRange } from '../../src-shared/run/readings';
import { formatDuration, SECOND } from '../../src-shared/time/duration';
import { storedProcessing } from '../calculations/edit-recording';
import type { RecordingReader } from '../recording/reader';
import type { Subject } from './figure';
import type { Hole } from './series';

export interface Scene {
  info: RunInfo;
  /** Of elapsed time. */
  zero: number;
  /** From the run's start to its end so far, with any gap at either. Null before the first scan. */
  span: TimeRange | null;
  /** Why more readings may come, if they may. */
  openBecause: string | null;
  /** A gap at the end whose length nobody knows. */
  endsInGap: boolean;
  notes: Pick<RunEvent, 'time' | 'message'>[];
  /** By channel, when a probe that it reads may have been broken. */
  hints: Map<string, TimeRange[]>;
  pauses: TimeRange[];
  /** If the checks stopped the run: by stream, the last scan that they had seen. A scan or two may follow it. */
  stoppedAt: Record<string, number | null>;
  /** A change here rewrites the calculated channels. */
  processing: unknown;
  /** An earlier file of the run that cannot be found, and where the others begin. */
  lost?: { name: string; until: number };
}

export function sceneOf(reader: RecordingReader): Scene {
  const { info } = reader;
  const span = info.first === null || info.last === null ? null : { from: info.first, to: info.last };
  const pauses: TimeRange[] = [];
  let endsInGap = false;
  for (const { kind, time, end = time, data } of reader.events({ kinds: ['gap', 'pause'] })) {
    // A run that was paused and then stopped ended at the pause.
    if (kind === 'pause' || data?.cause === 'paused') pauses.push({ from: time, to: end ?? Infinity });
    else if (span) {
      // A unit that was away from before the start, while another recorded, does not make the run longer.
      if (end !== null && end <= info.first!) span.from = Math.min(span.from, time);
      span.to = Math.max(span.to, end ?? time);
      endsInGap ||= end === null && time >= info.last!;
    }
  }
  const notes = Array.from(reader.events({ kinds: ['note'] }), ({ time, message }) => ({ time, message }));
  const openBecause = info.finished ? null : 'The run has not ended.';
  const { processing } = (reader.settings() ?? {}) as { processing?: unknown };
  return {
    info,
    processing,
    stoppedAt: stoppedAt(reader),
    zero: elapsedZero(info),
    span,
    openBecause,
    endsInGap,
    notes,
    hints: hintsOf(reader),
    pauses,
  };
}

export function followedBy(earlier: Scene, later: Scene): Scene {
  const hints = new Map(earlier.hints);
  // A hint that stands is stored again in the next file, which alone learns of its end.
  for (const [key, ranges] of later.hints) {
    const others = (hints.get(key) ?? []).filter(({ from }) => !ranges.some((each) => each.from === from));
    hints.set(key, [...others, ...ranges]);
  }
  return {
    ...later,
    zero: earlier.span ? earlier.zero : later.zero,
    span: earlier.span ? { from: earlier.span.from, to: (later.span ?? earlier.span).to } : later.span,
    notes: [...earlier.notes, ...later.notes],
    hints,
    pauses: [...earlier.pauses, ...later.pauses],
    lost: earlier.lost,
  };
}

function stoppedAt(reader: RecordingReader): Scene['stoppedAt'] {
  const [latest] = reader.events({ kinds: ['verdict'], newestFirst: true });
  const { finished, last } = reader.info;
  const stopped = latest?.data?.stoppedAt;
  // A run that was resumed has gone on from there.
  const stands = typeof stopped === 'string' && finished && (last ?? 0) <= latest!.time + SLOWEST_STREAM_MS;
  return stands ? (JSON.parse(stopped) as Scene['stoppedAt']) : {};
}

function hintsOf(reader: RecordingReader): Scene['hints'] {
  const hints: Scene['hints'] = new Map();
  const raw = reader.info.streams.filter(({ derived }) => !derived);
  for (const { channel = '', stream, time, end } of reader.events({ kinds: ['check-probe'] })) {
    const intervalMs = raw.find(({ key }) => key === stream)?.intervalMs ?? 0;
    // A long interval may keep a mean, which the end of the break is still part of.
    const to = (end ?? Infinity) + (intervalMs > SLOWEST_STREAM_MS ? intervalMs : 0) - 1;
    if (!hints.has(channel)) hints.set(channel, []);
    hints.get(channel)!.push({ from: time, to });
  }
  if (hints.size === 0) return hints;
  for (const { formulas } of planProcessing(storedProcessing(reader), raw).calculated) {
    for (const { channel, compiled } of formulas)
      hints.set(
        channel.key,
        compiled.inputs.flatMap((input) => hints.get(referenceKey(input)) ?? []),
      );
  }
  return hints;
}

/** Why a channel has no good reading for a while. With `isShared`, the check's other channels have none either. */
export function explainHole(
  scene: Scene,
  { channel, hole }: { channel: Subject; hole: Hole },
  isShared: boolean,
): string {
  const { from, to, overRange } = hole;
  const touches = (range: TimeRange): boolean => range.from < to && range.to > from;
  const elapsed = (time: number): string =>
    spellDuration(Math.max(0, Math.round((time - scene.zero) / SECOND) * SECOND));
  const start = from - scene.zero < SECOND ? 'the start' : `${elapsed(from)} into the run`;
  const when =
    scene.endsInGap && to > scene.span!.to
      ? `from ${start} to its end`
      : `for ${formatDuration(to - from)}, from ${start}`;
  if (scene.lost && from < scene.lost.until)
    return `The run began in ${scene.lost.name}, which cannot be read. Put it in the same folder.`;
  if (scene.hints.get(referenceKey(channel))?.some((hint) => hint.from <= to && hint.to >= from))
    return `A probe may have been broken: ${channel.name} cannot be relied on ${when}.`;
  if (overRange) return `${channel.name} was over-range ${when}.`;
  if (scene.pauses.some(touches)) return `The run was paused ${when}.`;
  if (from >= scene.span!.to - channel.intervalMs && !scene.endsInGap && to > scene.span!.to)
    return `The run ended after ${elapsed(scene.span!.to)}, before the end of the part to judge.`;
  return `${isShared ? 'There are' : `${channel.name} has`} no readings ${when}.`;
}
