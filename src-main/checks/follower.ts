import { basename, dirname, join } from 'node:path';
import { Tc08Error } from '../../src-shared/basics/errors';
import type { CheckResults } from '../../src-shared/checks/results';
import type { CheckSet } from '../../src-shared/checks/model';
import { takesTime } from '../../src-shared/checks/schema';
import { DAY } from '../../src-shared/time/duration';
import { readRecording, type RecordingReader } from '../recording/reader';
import type { Progress } from '../review/progress';
import { Judge } from './judge';
import { followedBy, sceneOf, type Scene } from './scene';

/** The files before this one in its run, oldest first. */
interface Earlier {
  paths: string[];
  scene?: Scene;
  lost?: Scene['lost'] & { start: number };
}

/** Judges a recording, and each time after that reads only what has been added. */
export class Follower {
  private kept: { id: string; earlier: Earlier | undefined; judge?: Judge } | undefined;

  judge(reader: RecordingReader, set: CheckSet, onProgress: Progress = () => {}): CheckResults {
    const kept = this.kept?.id === reader.id ? this.kept : { id: reader.id, earlier: undefined };
    // Until this has gone well: half a read cannot be gone on from.
    this.kept = undefined;
    // A soak may span two files. With nothing of that kind, a file a day gives a verdict a day.
    const isWhole = set.checks.some(takesTime);
    const earlier = isWhole ? (kept.earlier ?? earlierOf(reader)) : undefined;
    const scene = earlier ? wholeScene(reader, earlier) : sceneOf(reader);
    const read = (by: Judge, file: RecordingReader): void => by.read(file, (key) => file.extent(key).last, onProgress);
    let { judge } = kept;
    if (!judge?.follows(set, scene, reader)) {
      const fresh = (judge = new Judge(set, scene));
      for (const path of earlier?.paths ?? []) readRecording(path, (file) => read(fresh, file));
    }
    read(judge, reader);
    // The link to the file before may be stored only with the first scans.
    this.kept = { id: kept.id, earlier: reader.info.first === null ? undefined : earlier, judge };
    return judge.verdicts(earlier?.paths.map((path) => basename(path)) ?? []);
  }
}

export function judgeRun(reader: RecordingReader, set: CheckSet, onProgress?: Progress): CheckResults {
  return new Follower().judge(reader, set, onProgress);
}

function linkOf(reader: RecordingReader, direction: 'in' | 'from'): { name: string; start: unknown } | undefined {
  const [link] = reader.events({ kinds: [`continued-${direction}`] });
  return link && { name: String(link.data?.file).split(/[\\/]/).at(-1)!, start: link.data?.start };
}

function earlierOf(reader: RecordingReader): Earlier {
  const earlier: Earlier = { paths: [] };
  let until = reader.info.first ?? Infinity;
  for (let link = linkOf(reader, 'from'); link;) {
    const path = join(dirname(reader.path), link.name);
    const file = earlier.paths.includes(path) ? undefined : partBefore(path, until);
    if (!file) {
      earlier.lost = { name: link.name, until, start: typeof link.start === 'number' ? link.start : until - DAY };
      break;
    }
    earlier.paths.unshift(path);
    earlier.scene = earlier.scene ? followedBy(file.scene, earlier.scene) : file.scene;
    until = file.scene.info.first ?? until;
    ({ link } = file);
  }
  return earlier;
}

function partBefore(path: string, time: number): { scene: Scene; link: ReturnType<typeof linkOf> } | undefined {
  try {
    return readRecording(path, (file) =>
      linkOf(file, 'in') && (file.info.first ?? -Infinity) < time
        ? { scene: sceneOf(file), link: linkOf(file, 'from') }
        : undefined,
    );
  } catch (error) {
    // The checks then say which file they lack.
    if (error instanceof Tc08Error) return undefined;
    throw error;
  }
}

function wholeScene(reader: RecordingReader, { scene: before, lost }: Earlier): Scene {
  const scene = before ? followedBy(before, sceneOf(reader)) : sceneOf(reader);
  const next = linkOf(reader, 'in');
  return {
    ...scene,
    ...(next && { openBecause: `The run goes on in ${next.name}, which has its verdict.` }),
    ...(lost && scene.span && { lost, zero: lost.start, span: { ...scene.span, from: lost.start } }),
  };
}
