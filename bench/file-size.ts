import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { readRecording } from '../src-main/recording/reader';
import { concatBlocks } from '../src-shared/run/readings';
import type { Benchmark } from './benchmark';
import { COLUMNS, daysOf, labDays, recordingOf, valuesIn, wideTableOf } from './data';

function readsBackExactly(path: string, days: number): boolean {
  return readRecording(path, (reader) => {
    for (const day of labDays(days)) {
      const stored = reader.blocks(reader.info.streams[0]!.key, COLUMNS, {
        from: day.times[0]!,
        to: day.times.at(-1)!,
      });
      if (!isDeepStrictEqual(concatBlocks([...stored]), day)) return false;
    }
    return true;
  });
}

export const fileSize: Benchmark = async (context) => {
  const days = daysOf(context);
  const path = await recordingOf(days);
  const bytesPerValue = (file: string): number => statSync(file).size / valuesIn(days);
  const [ours, peer] = [bytesPerValue(path), bytesPerValue(await wideTableOf(days))];
  const lossless = readsBackExactly(path, days);
  return [
    {
      work: 'File size, with times and summaries',
      ours: `${ours.toFixed(2)} bytes a value`,
      peer: `the wide table: ${peer.toFixed(2)}`,
      result: lossless ? 'every time and value reads back exactly' : 'it does not read back exactly',
      target: 'at most 5, losslessly',
      met: ours <= 5 && lossless,
    },
  ];
};
