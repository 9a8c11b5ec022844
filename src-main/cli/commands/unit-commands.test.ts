import { expect, test } from 'vitest';
import { tc08 } from '../../testing/cli';
import { compileStandIn, StandIn } from '../../testing/stand-in';
import { tempFolder } from '../../testing/temp';

test('read gives values and states for every unit, and closes them', async () => {
  const standIn = new StandIn(tempFolder(), ['AB123/002', 'AB123/001']);
  standIn.set('over-range', '2 0 9');
  const args = ['read', '--channel', '1=K:Oven', '--channel', '2=X', '--unit', 'K'];
  const { stdout, code } = await tc08([...args, '--json'], standIn);
  expect(code).toBe(0);
  expect(JSON.parse(stdout).slice(0, 4)).toMatchObject([
    { serial: 'AB123/001', input: 1, name: 'AB123/001 Oven', state: 'ok', value: 373.15, unit: 'K' },
    { input: 2, state: 'over-range', value: null, unit: 'mV' },
    { input: 0, state: 'ok', value: 293.15 },
    { serial: 'AB123/002' },
  ]);
  expect(standIn.calls().filter((call) => call.startsWith('close'))).toHaveLength(2);
  expect((await tc08([...args, '--device', 'AB123/002'], standIn)).stdout).toBe(
    'Oven           373.150 K\nChannel 2      over-range\nCold junction  293.150 K\n',
  );
});

test('read refuses a wrong call with 2, and an absent unit with 1', async () => {
  const standIn = new StandIn(tempFolder());
  expect(await tc08(['read'])).toMatchObject({ code: 2, stdout: '' });
  expect(await tc08(['read', '--channel', '1=K', '--device', 'ZZ9/9'], standIn)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('ZZ9/9 was found. Connected: AB123/001.'),
  });
});

test('--simulate has the units that --device names, and says that it is simulated', async () => {
  const { stdout, stderr } = await tc08(['read', '--simulate', '--channel', '3=T', '--device', 'SIM00/004']);
  expect(stdout).toMatch(/^Channel 3 +-?0\.0\d\d °C/);
  expect(stderr).toContain('SIMULATED');
});

test('devices explains an empty list', async () => {
  const standIn = new StandIn(tempFolder(), []);
  expect(await tc08(['devices', '--json'], standIn)).toMatchObject({
    code: 0,
    stdout: '[]\n',
    stderr: expect.stringContaining('--simulate'),
  });
  standIn.set('open-error', 9);
  expect(await tc08(['devices'], standIn)).toMatchObject({ code: 1, stderr: expect.stringContaining('CONFIG_FAIL') });
});

test('doctor reports a missing driver', async () => {
  const { code, stdout } = await tc08(['doctor'], { env: { TC08_DRIVER: '/nowhere/libusbtc08.so' } });
  expect(code).toBe(0);
  expect(stdout).toMatch(/Driver: +not loaded\n[^]*not found at \/nowhere\/libusbtc08\.so/);
});

test('doctor says which assumptions held and which did not', async () => {
  const standIn = new StandIn(tempFolder());
  standIn.set('counter-start', 5000);
  const { stdout } = await tc08(['doctor'], { env: { ...standIn.env, TC08_DRIVER: compileStandIn(['-DNO_LEGACY']) } });
  expect(stdout).toMatch(/version 2\.0\.17\nLacks: +legacy_run/);
  expect(stdout).toContain('AB123/001: 8 held, ');
  expect(stdout).toMatch(/differs +Times start at 0.*\n +\(5000\/5000, 5000\/5068, 5000\/5081\)/);
  expect(standIn.calls().at(-1)).toBe('close AB123/001');
});
