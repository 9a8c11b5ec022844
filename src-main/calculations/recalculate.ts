import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { planProcessing } from '../../src-shared/calculations/plan';
import { Tc08Error } from '../../src-shared/basics/errors';
import { clamp } from '../../src-shared/basics/numbers';
import type { Change } from '../../src-shared/run/history';
import { ALL_TIME } from '../../src-shared/run/readings';
import { durationOf, type ChannelInfo, type RunEvent, type RunInfo, type StreamInfo } from '../../src-shared/run/model';
import { processingSchema, type Processing } from '../../src-shared/calculations/schema';
import { describeIssues } from '../../src-shared/settings/schema';
import { historyEntry } from '../recording/history';
import type { RecordingReader } from '../recording/reader';
import { RecordingWriter } from '../recording/writer';
import { createDeriver } from './deriver';
import { rawStreamsOf, replay } from './replay';

/** An imported run has no settings but these. */
export function storedProcessing(reader: RecordingReader): Processing {
  const stored = z.object({ processing: processingSchema.optional() }).nullable().safeParse(reader.settings());
  if (stored.success) return stored.data?.processing ?? {};
  throw new Tc08Error(
    'bad-settings',
    `The calculations in ${reader.path} cannot be read (${describeIssues(stored.error)}). A newer TC-08 Recorder may have made them.`,
  );
}

/**
 * Rebuilds a recording's derived channels from its raw readings. It is one transaction, so after a failure, a cancel
 * or a crash the recording is as it was.
 */
export function recalculate(
  { path, processing, reason }: { path: string; processing: Processing; reason?: string },
  onProgress: (fraction: number) => void,
): void {
  RecordingWriter.rewrite(path, (reader) => {
    const { info } = reader;
    const raw = rawStreamsOf(reader);
    const [problem] = planProcessing(processing, raw).problems;
    if (problem) throw new Tc08Error('bad-settings', problem.message);
    const deriver = createDeriver({ processing }, raw);
    const old = info.streams.filter(({ derived }) => derived);
    const report = (time: number): void => onProgress(clamp((time - info.first!) / (durationOf(info) || 1), 0, 1));
    const settings = reader.settings() as { processing?: unknown } | null;
    const changes = calculationChanges(old, deriver.streams);
    if (changes.length === 0) changes.push(...unwordedChanges(settings?.processing ?? {}, processing));
    return {
      removeStreams: old.map(({ key }) => key),
      streams: deriver.streams,
      batches: replay(reader, deriver, ALL_TIME, report),
      events: changeEvents(info, old, deriver.streams),
      settings: { ...settings, processing },
      history: changes.map((change) => historyEntry(change)),
      reason,
    };
  });
}

function calculationChanges(old: StreamInfo[], current: StreamInfo[]): Change[] {
  const byKey = (streams: StreamInfo[]): Map<string, ChannelInfo> =>
    new Map(streams.flatMap(({ channels }) => channels.map((channel) => [channel.key, channel])));
  const [before, after] = [byKey(old), byKey(current)];
  return [...new Map([...before, ...after])].flatMap(([key, { name }]) => {
    const [was, is] = [before.get(key), after.get(key)];
    const changes: Change[] = [
      { subject: `Calculation of ${name}`, before: was?.derivation ?? null, after: is?.derivation ?? null },
    ];
    if (was && is) changes.push({ subject: `Name of ${was.name}`, before: was.name, after: is.name });
    return changes.filter((change) => change.before !== change.after);
  });
}

/** The words for a calculation leave some of it out, such as the points of a table. */
function unwordedChanges(old: unknown, current: Processing): Change[] {
  const [before, after] = [JSON.stringify(old), JSON.stringify(current)];
  return isDeepStrictEqual(JSON.parse(before), JSON.parse(after)) ? [] : [{ subject: 'Calculations', before, after }];
}

/** A corrected run says that it was corrected, when, and what applied before. */
function changeEvents(info: RunInfo, old: StreamInfo[], current: StreamInfo[]): RunEvent[] {
  const lines = (streams: StreamInfo[]): string[] =>
    streams.flatMap(({ channels }) => channels.map(({ name, derivation }) => `${name} (${derivation})`));
  const [before, after] = [lines(old), lines(current)];
  const only = (label: string, these: string[], those: string[]): string => {
    const changed = these.filter((line) => !those.includes(line));
    return changed.length > 0 ? ` ${label}: ${changed.join(', ')}.` : '';
  };
  const changes = only('Now', after, before) + only('No longer', before, after);
  if (!changes) return [];
  return [
    {
      id: randomUUID(),
      kind: 'recalculated',
      time: info.last ?? 0,
      message: `Calculations were changed after the run.${changes}`,
      data: { changedAt: new Date().toISOString() },
    },
  ];
}
