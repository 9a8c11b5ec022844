import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { startTc08 } from '../../testing/cli';
import { tempFolder } from '../../testing/temp';

test.runIf(process.platform === 'linux')(
  'sleep is held off while it records, and no longer once it is killed',
  async () => {
    const cwd = tempFolder();
    writeFileSync(join(cwd, 'systemd-inhibit'), '#!/bin/sh\necho "$1" > held\nshift 3\n"$@"\nrm held\n', {
      mode: 0o755,
    });
    const env = { PATH: `${cwd}${delimiter}${process.env.PATH}` };
    const { child, output } = startTc08('record --out run.tc08 --simulate --channel 1=K'.split(' '), { cwd, env });
    await expect.poll(() => output.stderr).toContain('Recording');
    await expect.poll(() => readFileSync(join(cwd, 'held'), 'utf8')).toBe('--what=sleep\n');
    child.kill('SIGKILL');
    await expect.poll(() => existsSync(join(cwd, 'held'))).toBe(false);
  },
);
