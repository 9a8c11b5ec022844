// An extra: real PicoLog files are other people's data, and so are kept outside the project.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { imported } from './testing/files';

const FOLDER = join(import.meta.dirname, '../../../shared/picolog-samples');

test('real files give their known values', async ({ skip }) => {
  skip(!existsSync(FOLDER), '../shared/picolog-samples is absent');
  const files = Object.entries<any>(JSON.parse(readFileSync(join(FOLDER, 'expected.json'), 'utf8')));
  expect(files.length).toBeGreaterThan(0);
  for (const [file, { startTime, durationSeconds, channels }] of files) {
    const { summary } = await imported(readFileSync(join(FOLDER, file)), { allStatistics: true });
    expect([summary.start, summary.durationMs], file).toEqual([startTime, 1000 * durationSeconds]);
    expect(summary.channels, file).toHaveLength(channels.length);
    for (const { name, statistic, unit, count, first, last, min, max, intervalMs } of channels) {
      const named = (wanted: string) => summary.channels.find((channel) => channel.name === wanted);
      const known = {
        unit: unit === 'C' ? '°C' : unit,
        count,
        first,
        last,
        min,
        max,
        ...(intervalMs && { intervalMs }),
      };
      expect(named(`${name} ${statistic}`) ?? named(name), `${file}: ${name}`).toMatchObject(known);
    }
  }
});
