import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseChannelFlags, unitsFromFlags } from '../src-main/cli/channel-flags';
import { isInstalled } from '../src-main/feed/testing/mosquitto';
import { tc08 } from '../src-main/testing/cli';
import { readAll } from '../src-main/testing/recordings';
import { tempFolder } from '../src-main/testing/temp';

const unit = readFileSync(join(__dirname, 'tc08-record.service'), 'utf8');

it("starts the file with the unit's command, and goes on in it the second time", async () => {
  const cwd = tempFolder();
  const units = unitsFromFlags(['SIM00/001'], parseChannelFlags(['1=K:Oven']), 50);
  const settings = { version: 1, converter: 'simulated', intervalMs: 200, temperatureUnit: 'C', units };
  writeFileSync(join(cwd, 'settings.json'), JSON.stringify(settings));
  const command = /^ExecStart=\S+ (.*)$/m.exec(unit)![1]!.replace('$TC08_OPTIONS', '--duration 1s');
  const args = command.replace(/\/\S+\//g, '').split(' ');
  const record = async () => {
    expect(await tc08(args, { cwd })).toMatchObject({ code: 0 });
    return readAll(join(cwd, 'run.tc08')).channels.Oven!.times;
  };
  const [first, both] = [await record(), await record()];
  expect(first.length).toBeGreaterThan(0);
  expect(both.length).toBeGreaterThan(first.length);
  expect(both.slice(0, first.length)).toEqual(first);
});

it.runIf(isInstalled('systemd-analyze'))('is a unit that systemd accepts', () => {
  const copy = join(tempFolder(), 'tc08-record.service');
  writeFileSync(copy, unit.replace('/usr/bin/tc08', process.execPath));
  const { status, stderr } = spawnSync('systemd-analyze', ['verify', copy], { encoding: 'utf8' });
  expect(stderr).not.toContain('tc08-record');
  expect(status).toBe(0);
});
