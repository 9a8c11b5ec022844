import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Log } from './log';
import { tempFolder } from './testing/temp';

test('the log rotates, and keeps five files', async () => {
  const folder = tempFolder();
  const log = new Log(folder, 100);
  for (let line = 0; line < 100; line++) log.info(`line ${line}`);
  await log.settled();
  expect(readdirSync(folder).sort()).toEqual(['tc08.1.log', 'tc08.2.log', 'tc08.3.log', 'tc08.4.log', 'tc08.log']);
  expect(readFileSync(log.path, 'utf8')).toMatch(/Z line 99\n$/);
});
