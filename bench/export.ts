import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, formatMs, timeProgram, type Benchmark } from './benchmark';
import { COLUMNS, daysOf, recordingOf, wideTableOf } from './data';

/** Allows for when the garbage collector happens to run. */
const CONSTANT = 1.25;
const TIMES_FASTER = 8;

export const exporting: Benchmark = async (context) => {
  const days = daysOf(context);
  const [out, probe, peak] = ['out.csv', 'probe.cjs', 'peak'].map((name) => join(context.scratch, name)) as [
    string,
    string,
    string,
  ];
  writeFileSync(
    probe,
    `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS)));`,
  );

  async function ours(length: number): Promise<{ ms: number; megabytes: number }> {
    const ms = await timeProgram(process.execPath, [
      '--require',
      probe,
      CLI,
      'export',
      await recordingOf(length),
      '--out',
      out,
    ]);
    rmSync(out);
    return { ms, megabytes: Math.round(Number(readFileSync(peak, 'utf8')) / 1024) };
  }

  const query = `SELECT strftime('%Y-%m-%dT%H:%M:%f+00:00', time / 1000.0, 'unixepoch'),
    (time - (SELECT min(time) FROM scans)) / 1000.0, ${COLUMNS.map((name) => `printf('%.3f', ${name})`).join()} FROM scans`;
  const peer = await timeProgram('sqlite3', ['-csv', '-header', await wideTableOf(days), query], out);
  rmSync(out);
  const [short, long] = [await ours(days), await ours(10 * days)];
  return [
    {
      work: `CSV export with times, ${days} days`,
      ours: formatMs(short.ms),
      peer: `\`sqlite3 -csv\`: ${formatMs(peer)}`,
      result: `${(peer / short.ms).toFixed(1)}× faster`,
      target: `${TIMES_FASTER}× faster`,
      met: peer >= TIMES_FASTER * short.ms,
    },
    {
      work: `CSV export's peak memory, ${10 * days} days`,
      ours: `${long.megabytes} MB`,
      peer: `our own at ${days} days: ${short.megabytes} MB`,
      result: `${(long.megabytes / short.megabytes).toFixed(2)}×`,
      target: `constant (at most ${CONSTANT}×)`,
      met: long.megabytes <= CONSTANT * short.megabytes,
    },
  ];
};
