import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { readRecording } from '../src-main/recording/reader';
import { concatBlocks, type Block } from '../src-shared/run/readings';
import { timeTc08, type Benchmark, type Row } from './benchmark';
import { COLUMNS, daysOf, labDays, recordingOf, valuesIn, wideTableOf } from './data';

const TARGET_BYTES = 3.2;

function readsBackExactly(path: string, days: Iterable<Block>): boolean {
  return readRecording(path, (reader) => {
    const { key, channels } = reader.info.streams[0]!;
    const keys = channels.map((channel) => channel.key);
    for (const day of days) {
      const stored = reader.blocks(key, keys, { from: day.times[0]!, to: day.times.at(-1)! });
      if (!isDeepStrictEqual(concatBlocks([...stored]), day)) return false;
    }
    return true;
  });
}

function* withThreeDecimals(days: number): Generator<Block> {
  for (const { times, columns } of labDays(days))
    yield { times, columns: columns.map((column) => column.map((value) => Number(value.toFixed(3)) + 0)) };
}

function writeCsv(path: string, days: number): void {
  writeFileSync(path, `Time,${COLUMNS.map((name) => `${name} (°C)`).join()}\n`);
  for (const { times, columns } of withThreeDecimals(days)) {
    const line = (time: number, row: number): string =>
      `${new Date(time).toISOString()},${columns.map((column) => column[row]!.toFixed(3)).join()}\n`;
    appendFileSync(path, Array.from(times, line).join(''));
  }
}

export const fileSize: Benchmark = async (context) => {
  const days = daysOf(context);
  const bytesPerValue = (file: string): number => statSync(file).size / valuesIn(days);
  const rowOf = (work: string, path: string, written: Iterable<Block>, peer: string, peerPath: string): Row => {
    const lossless = readsBackExactly(path, written);
    return {
      work,
      ours: `${bytesPerValue(path).toFixed(2)} bytes a value`,
      peer: `${peer}: ${bytesPerValue(peerPath).toFixed(2)}`,
      result: lossless ? 'every time and value reads back exactly' : 'it does not read back exactly',
      target: `at most ${TARGET_BYTES}, losslessly`,
      met: bytesPerValue(path) <= TARGET_BYTES && lossless,
    };
  };
  const [csv, imported] = [join(context.scratch, 'lab.csv'), join(context.scratch, 'lab.tc08')];
  writeCsv(csv, days);
  await timeTc08(['import', csv, '--out', imported]);
  const [recorded, wideTable] = [await recordingOf(days), await wideTableOf(days)];
  return [
    rowOf('File size, with times and summaries', recorded, labDays(days), 'the wide table', wideTable),
    rowOf('File size, imported from a CSV with three decimals', imported, withThreeDecimals(days), 'the CSV', csv),
  ];
};
