import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startTc08, tc08 } from '../testing/cli';
import { tempFolder } from '../testing/temp';

test('another computer is kept out of a live file, and let in once its recorder has died', async () => {
  const cwd = tempFolder();
  const recorder = startTc08('record --out run.tc08 --simulate --channel 1=K --interval 200ms'.split(' '), { cwd });
  await expect.poll(() => recorder.output.stderr).toContain('Recording');
  expect((await tc08(['info', 'run.tc08'], { cwd })).code).toBe(0);

  // From now on the recorder seems to be on another computer.
  const claim = join(cwd, 'run.tc08-host');
  writeFileSync(
    claim,
    JSON.stringify({ ...JSON.parse(readFileSync(claim, 'utf8')), computer: 'LAB-7', boot: 'other' }),
  );
  for (const call of ['info run.tc08', 'export run.tc08 --out a.csv'])
    expect(await tc08(call.split(' '), { cwd })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('by the computer LAB-7'),
    });

  recorder.child.kill('SIGKILL');
  await recorder.done;
  expect((await tc08('record --out run.tc08 --resume --duration 400ms'.split(' '), { cwd })).code).toBe(0);
  expect(readdirSync(cwd)).toEqual(['run.tc08']);
});
