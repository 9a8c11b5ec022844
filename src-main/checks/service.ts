import type { CheckResults } from '../../src-shared/checks/results';
import type { CheckSet } from '../../src-shared/checks/model';
import type { RunEvent } from '../../src-shared/run/model';
import type { Annotations } from '../recording/annotate';
import { readRecording } from '../recording/reader';
import { Follower } from './follower';
import { keeping } from './stored';

export interface Judged {
  results: CheckResults;
  /** The `data` of the file's verdict events. */
  told: RunEvent['data'][];
  /** By stream, the last scan that was judged. */
  lastScans: Record<string, number | null>;
  /** What stores the verdict in a file that is finished. */
  keep?: Annotations;
}

/** Judges the file that is being recorded. It reads only what is on disk, so it agrees with a check made afterwards. */
export class CheckService {
  private readonly follower = new Follower();

  judge(path: string, set: CheckSet): Judged {
    return readRecording(path, (reader) => {
      const results = this.follower.judge(reader, set);
      return {
        results,
        told: Array.from(reader.events({ kinds: ['verdict'] }), ({ data }) => data),
        lastScans: Object.fromEntries(reader.info.streams.map(({ key }) => [key, reader.extent(key).last])),
        keep: reader.info.finished ? keeping(reader, results) : undefined,
      };
    });
  }
}
