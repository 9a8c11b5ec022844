import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readRecording } from '../src-main/recording/reader';
import { cached, CLI, formatMs, timeProgram, type Benchmark, type Row } from './benchmark';

const CHANNELS = [1, 2, 3, 4, 5, 6, 7, 8];
const START = Date.UTC(2026, 0, 5);
const MEGABYTE = 1e6;
const ALLOWED_GROWTH_MB = 64;

/** Eight channels with one statistic each, so that every cell must be parsed and stored. */
function writePicoLogCsv(path: string, bytes: number): void {
  const line = (cells: string[]): string => `"${cells.join('","')}"\r\n`;
  writeFileSync(path, line(['', ...CHANNELS.map((channel) => `Channel ${channel} Ave. (C)`)]));
  for (let row = 0; statSync(path).size < bytes;) {
    const lines = Array.from({ length: 5000 }, () => {
      const time = `${new Date(START + 1000 * row++).toISOString().slice(0, 19)}+00:00`;
      return line([
        time,
        ...CHANNELS.map((channel) => (30 * channel + 25 * Math.sin(row / (97 + channel))).toFixed(3)),
      ]);
    });
    appendFileSync(path, lines.join(''));
  }
}

async function measure(
  megabytes: number,
  scratch: string,
): Promise<{ csv: string; ms: number; peakMb: number; scans: number }> {
  const csv = await cached(`picolog-${megabytes}mb.csv`, (path) => writePicoLogCsv(path, megabytes * MEGABYTE));
  const [out, probe, peak] = [join(scratch, 'imported.tc08'), join(scratch, 'peak.cjs'), join(scratch, 'peak.txt')];
  writeFileSync(probe, `process.on('exit', () => console.log(process.resourceUsage().maxRSS));`);
  const ms = await timeProgram(process.execPath, ['--require', probe, CLI, 'import', csv, '--out', out], peak);
  const { scans } = readRecording(out, (reader) => reader.extent(reader.info.streams[0]!.key));
  rmSync(out);
  const peakKb = Math.max(...readFileSync(peak, 'utf8').trim().split('\n').map(Number));
  return { csv, ms, peakMb: Math.round(peakKb / 1024), scans };
}

export const importing: Benchmark = async ({ quick, scratch }): Promise<Row[]> => {
  const megabytes = quick ? 8 : 200;
  const quarter = await measure(megabytes / 4, scratch);
  const { csv, ms, peakMb, scans } = await measure(megabytes, scratch);
  const [database, count] = [join(scratch, 'peer.sqlite'), join(scratch, 'count.txt')];
  const peerMs = await timeProgram('sqlite3', [database, `.import --csv '${csv}' readings`]);
  await timeProgram('sqlite3', [database, 'SELECT max(rowid) FROM readings'], count);
  const peerRows = Number(readFileSync(count, 'utf8'));
  if (peerRows !== scans) throw new Error(`tc08 imported ${scans} rows, and sqlite3 ${peerRows}.`);
  return [
    {
      work: `Import a ${megabytes} MB CSV`,
      ours: formatMs(ms),
      peer: `sqlite3 .import ${formatMs(peerMs)}`,
      result: ms <= peerMs ? `${(peerMs / ms).toFixed(1)}× faster` : `${(ms / peerMs).toFixed(1)}× slower`,
      target: 'no slower',
      met: ms <= peerMs,
    },
    {
      work: 'Peak memory of that import',
      ours: `${peakMb} MB`,
      peer: `${quarter.peakMb} MB at ${megabytes / 4} MB`,
      result: `${peakMb - quarter.peakMb} MB more`,
      target: `under ${ALLOWED_GROWTH_MB} MB more`,
      met: peakMb - quarter.peakMb < ALLOWED_GROWTH_MB,
    },
  ];
};
