// An extra: real PicoLog files are other people's data, and so are kept outside the project.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outsideData } from '../testing/outside-data';
import { imported } from './testing/files';

test('real files give their known values', async ({ skip }) => {
  const folder = outsideData('picolog-samples', skip);
  const files = Object.entries<any>(JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')));
  expect(files.length).toBeGreaterThan(0);
  for (const [file, { startTime, durationSeconds, channels }] of files) {
    const { summary } = await imported(readFileSync(join(folder, file)), { allStatistics: true });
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

test("other loggers' layouts give their known values", async ({ skip }) => {
  const cases = outsideData('import-cases', skip);
  const files = Object.entries<any>(JSON.parse(readFileSync(join(cases, 'expected.json'), 'utf8')));
  const tables = files.filter(([, { channels }]) => channels);
  expect(tables.length).toBeGreaterThan(0);
  for (const [file, { startTime, durationSeconds, channels, importArgs }] of tables) {
    const { summary } = await imported(readFileSync(join(cases, file)), { timeZone: importArgs?.[1] ?? 'UTC' });
    expect([summary.start, summary.durationMs], file).toEqual([startTime, 1000 * durationSeconds]);
    const known = channels.map(({ unit, count, first, last }: any, at: number) => {
      const converted = unit === '°F' && summary.channels[at]?.unit === '°C';
      const shown = (value: number) => expect.closeTo(converted ? (value - 32) / 1.8 : value, 4);
      return { unit: converted ? '°C' : unit, count, first: shown(first), last: shown(last) };
    });
    expect(summary.channels, file).toMatchObject(known);
  }
});
