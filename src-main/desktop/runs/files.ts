// All that the list of runs asks of a drive. Any of it can hang, so it is done on a thread of its own.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, messageOf } from '../../../src-shared/basics/errors';
import { type Verdict } from '../../../src-shared/checks/results';
import type { RunCard } from '../../../src-shared/review/runs';
import { durationOf, elapsedZero, shownChannels } from '../../../src-shared/run/model';
import type { TimeRange } from '../../../src-shared/run/readings';
import { ZoneOffsets } from '../../../src-shared/time/time-zone';
import { judgeRun } from '../../checks/follower';
import { storedChecks, storedResults } from '../../checks/stored';
import { fileError } from '../../files';
import { readRecording, type RecordingReader } from '../../recording/reader';
import { NOT_FOUND, type Entry, type FoundFile } from './entry';
import { bareEntry, wordsOf } from './search';
import { thumbnailOf } from './thumbnail';

/** The folder for recordings may be the root of a drive. */
const FOLDERS_DEEP = 2;
const MOST_NOTE_CHARACTERS = 50_000;
/** These last for as long as the file is the same. */
const LASTING_PROBLEMS: Record<string, string> = {
  damaged: 'Damaged. Open it to recover its readings.',
  'not-a-recording': 'Damaged, or not a recording. Restore it from a copy.',
};

/** A run that is being recorded grows in its write-ahead log. A file that cannot be asked is left for reading to explain. */
function look(path: string, hasLog: boolean = true): FoundFile {
  try {
    const { size, mtimeMs } = statSync(path);
    const log = hasLog ? statSync(`${path}-wal`, { throwIfNoEntry: false }) : undefined;
    return { path, modifiedMs: mtimeMs, stamp: [size, mtimeMs, ...(log?.size ? [log.size, log.mtimeMs] : [])].join() };
  } catch {
    return { path, modifiedMs: 0, stamp: '' };
  }
}

function filesUnder(folder: string, depth: number): FoundFile[] {
  const items = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'));
  const names = new Set(items.map(({ name }) => name));
  return items.flatMap((item) => {
    const path = join(folder, item.name);
    if (!item.isDirectory()) return /\.tc08$/i.test(item.name) ? look(path, names.has(`${item.name}-wal`)) : [];
    try {
      return depth > 0 ? filesUnder(path, depth - 1) : [];
    } catch {
      // Windows keeps folders that no user may list.
      return [];
    }
  });
}

/** Null if the folder is not there. */
function list(folder: string): FoundFile[] | null {
  try {
    return filesUnder(folder, FOLDERS_DEEP);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return null;
    throw fileError('list the folder', folder, error);
  }
}

/** A run that has been changed since it was judged, as by `tc08 edit`, is judged again. */
function verdictOf(reader: RecordingReader): Verdict | null {
  const checks = reader.info.finished && storedChecks(reader);
  return checks ? (storedResults(reader) ?? judgeRun(reader, checks)).verdict : null;
}

function describe(reader: RecordingReader): { card: RunCard; notes: string } {
  const { info } = reader;
  const gaps: TimeRange[] = [];
  const alarms: number[] = [];
  const notes = new Set([info.description]);
  for (const { kind, time, end, message, data } of reader.events({ kinds: ['gap', 'alarm', 'note'] })) {
    if (kind === 'gap') gaps.push({ from: time, to: Math.max(time, end ?? info.last ?? time) });
    else if (kind === 'note') notes.add(message);
    else if (data?.state === 'active') alarms.push(time);
  }
  // Units that were away together were away once.
  let [gapMs, counted] = [0, -Infinity];
  for (const { from, to } of gaps) {
    gapMs += Math.max(0, to - Math.max(from, counted));
    counted = Math.max(counted, to);
  }
  const startMs = info.dated && info.first !== null ? elapsedZero(info) : null;
  const card: RunCard = {
    title: info.title,
    operator: info.operator,
    startMs,
    start: startMs === null ? null : new ZoneOffsets(info.timeZone).local(startMs).slice(0, 16),
    durationMs: durationOf(info),
    channels: shownChannels(info.streams).flatMap(({ name, input }) => (input === 0 ? [] : name)),
    simulated: info.simulated,
    finished: info.finished,
    gaps: gaps.length,
    gapMs,
    alarms: alarms.length,
    verdict: verdictOf(reader),
    thumbnail: thumbnailOf(reader, gaps, alarms),
  };
  return { card, notes: [...notes].filter(Boolean).join('\n').slice(0, MOST_NOTE_CHARACTERS) };
}

function read(file: FoundFile): Entry {
  const { path } = file;
  const passing = (problem: string): Entry => bareEntry({ ...file, stamp: '' }, problem);
  // Reading it would undo the change, which is a write.
  if (existsSync(`${path}-journal`))
    return passing('A change to it is under way, or was cut short. Open it to see the run.');
  try {
    const { card, notes } = readRecording(path, describe);
    return { ...file, card, problem: null, notes, words: wordsOf(path, card, notes) };
  } catch (error) {
    const lasting = LASTING_PROBLEMS[codeOf(error) ?? ''];
    if (lasting) return bareEntry(file, lasting);
    return passing(codeOf((error as Error).cause) === 'ENOENT' ? NOT_FOUND : messageOf(error));
  }
}

export const RUN_FILES = { list, look, read: (files: FoundFile[]): Entry[] => files.map(read) };
