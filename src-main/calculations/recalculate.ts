import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { planProcessing } from '../../src-shared/calculations/plan';
import { Tc08Error } from '../../src-shared/basics/errors';
import { clamp } from '../../src-shared/basics/numbers';
import { ALL_TIME } from '../../src-shared/run/readings';
import { durationOf, type RunEvent, type RunInfo, type StreamInfo } from '../../src-shared/run/model';
import { processingSchema, type Processing } from '../../src-shared/calculations/schema';
import { describeIssues } from '../../src-shared/settings/schema';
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
  { path, processing }: { path: string; processing: Processing },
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
    return {
      removeStreams: old.map(({ key }) => key),
      streams: deriver.streams,
      batches: replay(reader, deriver, ALL_TIME, report),
      events: changeEvents(info, old, deriver.streams),
      settings: { ...(reader.settings() as object | null), processing },
    };
  });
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
