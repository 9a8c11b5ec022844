import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readRecording } from '../src-main/recording/reader';
import { StandIn } from '../src-main/testing/stand-in';
import { SECOND } from '../src-shared/time/duration';
import { CLI, formatMs, type Benchmark, type Row } from './benchmark';

// What a real unit is reported to take.
const OPEN_MS = 1500;
const SERIAL = 'AB123/001';

/** How long `tc08 record` takes, through koffi at 1 s intervals, from a fault's end to a new scan in the file. */
export const recovery: Benchmark = async ({ scratch }) => {
  const standIn = new StandIn(scratch, [SERIAL]);
  standIn.set('open-ms', OPEN_MS);
  const path = join(scratch, 'recovery.tc08');
  const args = [CLI, 'record', '--out', path, '--channel', '1=K'];
  const child = spawn(process.execPath, args, { env: { ...process.env, ...standIn.env }, stdio: 'ignore' });
  const endedGaps = (): number => readRecording(path, (reader) => [...reader.events()].filter(({ end }) => end).length);

  async function until(done: () => boolean): Promise<void> {
    for (let waited = 0; !done(); waited += 20) {
      if (waited > 60 * SECOND) throw new Error('the recording did not go on');
      await sleep(20);
    }
  }

  const faults: [work: string, targetMs: number, cause: () => Promise<void> | void][] = [
    [
      'the unit is plugged back in',
      3 * SECOND,
      async () => {
        standIn.plug([]);
        await sleep(2 * SECOND);
        standIn.plug([SERIAL]);
      },
    ],
    ['the library crashes', 3 * SECOND, () => standIn.set('fault', 'crash')],
    ['the library hangs', 12 * SECOND, () => standIn.set('fault', 'hang')],
    ['the library goes silent', 12 * SECOND, () => standIn.set('fault', 'silent')],
  ];
  const rows: Row[] = [];
  try {
    await until(() => existsSync(path));
    for (const [fault, targetMs, cause] of faults) {
      await sleep(2 * SECOND);
      await cause();
      const start = performance.now();
      await until(() => endedGaps() > rows.length);
      const ms = performance.now() - start;
      const result = `${formatMs(OPEN_MS)} of it is opening the unit`;
      rows.push({
        work: `Recording again after ${fault}`,
        ours: formatMs(ms),
        peer: 'none',
        result,
        target: `within ${targetMs / SECOND} s`,
        met: ms <= targetMs,
      });
    }
  } finally {
    child.kill();
    if (child.exitCode === null) await once(child, 'exit');
  }
  return rows;
};
