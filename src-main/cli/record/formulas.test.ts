import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { tc08 } from '../../testing/cli';
import { readAll } from '../../testing/recordings';
import { tempFolder } from '../../testing/temp';

const RECORD = ['record', '--simulate', '--channel', '1=K', '--channel', '2=T:Oven', '--interval', '300ms'];

it('records a formula channel, and exports it as a difference in °F', async () => {
  const path = join(tempFolder(), 'run.tc08');
  const flags = ['--unit', 'F', '--duration', '1s', '--formula', 'Rise=[Oven] - [Channel 1]'];
  expect(await tc08([...RECORD, '--out', path, ...flags])).toMatchObject({ code: 0 });
  const { Oven, Rise, 'Channel 1': first } = readAll(path).channels;
  expect(Rise!.values.length).toBeGreaterThan(2);
  expect(Rise!.values).toEqual(Oven!.values.map((oven, row) => expect.closeTo(oven - first!.values[row]!, 4)));

  expect(await tc08(['export', path, '--out', `${path}.csv`])).toMatchObject({ code: 0 });
  const [header, row] = readFileSync(`${path}.csv`, 'utf8')
    .split('\r\n')
    .map((line) => line.split(','));
  const cell = (name: string) => Number(row![header!.indexOf(`${name} (°F)`)]);
  expect(cell('Rise')).toBeCloseTo(cell('Oven') - cell('Channel 1'), 2);
});

it.each([
  [['Rise=[Kiln] - 1'], 'no channel "Kiln"'],
  [['A=[B]', 'B=[A]'], 'A → B → A'],
  [['Rise=[Oven] + * 2'], '[Oven] + * 2\n           ^'],
  [['[Oven] >= 2'], 'needs a name'],
])('refuses %j as a wrong call, and makes no file', async (formulas, message) => {
  const path = join(tempFolder(), 'run.tc08');
  const result = await tc08([...RECORD, '--out', path, ...formulas.flatMap((formula) => ['--formula', formula])]);
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect(existsSync(path)).toBe(false);
});
