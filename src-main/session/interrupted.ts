import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Tc08Error } from '../../src-shared/basics/errors';
import type { RunEvent, RunInfo } from '../../src-shared/run/model';
import { parseSettings, type Settings } from '../../src-shared/settings/schema';
import { readRecording } from '../recording/reader';
import { refuseIfBeingRecorded } from '../recording/write-lock';

/** What is needed to go on with a recording. */
export interface InterruptedRun {
  path: string;
  settings: Settings;
  info: RunInfo;
  scans: number;
  /** For each unit, the gap that its next scan will end. */
  gaps: RunEvent[];
  /** Other events that were still going on, ended at the last scan. */
  ended: RunEvent[];
  /** The start and the scan count of the whole run, which may have begun in an earlier file. */
  progress: { start: number | null; scans: number };
}

/** Reads a recording in order to resume it. If it went on in further files, this is the last of them. */
export function readInterrupted(first: string): InterruptedRun {
  const seen = new Set<string>();
  let path = first;
  for (;;) {
    seen.add(path);
    const link = readRecording(path, (reader) => [...reader.events()]).findLast(({ kind }) => kind === 'continued-in');
    const next = link && join(dirname(path), basename(String(link.data?.file)));
    if (!next || seen.has(next) || !existsSync(next)) break;
    path = next;
  }
  refuseIfBeingRecorded(path);

  return readRecording(path, (reader) => {
    const stored = reader.settings();
    const { info } = reader;
    if (typeof stored !== 'object' || stored === null || !('units' in stored)) {
      throw new Tc08Error(
        'not-resumable',
        `${path} was imported, not recorded, so it cannot be resumed. Start a new recording.`,
      );
    }
    const events = [...reader.events()];
    const units = info.streams.filter((stream) => !stream.derived).map(({ key }) => ({ key, ...reader.extent(key) }));
    const open = events.filter(({ end }) => end === null);
    const gaps = units.flatMap(({ key, last }): RunEvent[] => {
      const ongoing = open.find(({ kind, stream }) => kind === 'gap' && stream === key);
      if (ongoing || last === null) return ongoing ? [ongoing] : [];
      const message = info.finished
        ? 'The recording was stopped, and later resumed.'
        : 'The recorder was interrupted, by a crash or a loss of power.';
      return [
        { id: randomUUID(), kind: 'gap', time: last, end: null, stream: key, message, data: { cause: 'interrupted' } },
      ];
    });
    const scans = Math.max(0, ...units.map((unit) => unit.scans));
    const earlier = events.find(({ kind }) => kind === 'continued-from')?.data;
    return {
      path,
      settings: parseSettings(stored),
      info,
      scans,
      gaps,
      ended: open
        .filter(({ kind }) => kind !== 'gap')
        .map((event) => ({ ...event, end: Math.max(event.time, info.last ?? 0) })),
      progress: {
        start: typeof earlier?.start === 'number' ? earlier.start : info.first,
        scans: scans + Number(earlier?.scans ?? 0),
      },
    };
  });
}
