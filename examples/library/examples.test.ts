import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { makeRecording } from '../../src-main/testing/recordings';
import { StandIn } from '../../src-main/testing/stand-in';
import { tempFolder } from '../../src-main/testing/temp';

async function run(name: string, args: string[], env = {}) {
  const script = join(__dirname, `${name}.mjs`);
  return (await promisify(execFile)(process.execPath, [script, ...args], { env: { ...process.env, ...env } })).stdout;
}

test.each([
  ['streaming', /^(\d+ ms: \d+\.\d\d °C, \d+\.\d\d °C\n){5}$/, /^0 ms: 100\.00 °C, 200\.00 °C\n[^]*1200 ms: 101\.00/],
  ['single', /^\d+\.\d\d °C, which is \d\.\d{3} mV/, /^100\.00 °C, which is 4\.096 mV/],
  ['legacy', /^Median: [\d.]+; cold junction: 23/, /^Median: 1\d\d(\.\d+)?; cold junction: 2/],
  ['several-units', /^(SIM00\/00[123] .*\n){9}$/, /AB123\/002 400 ms: 100\.50/],
  ['background-open', /100 %\n[^]*serial: SIM00\/001/, /100 %\n[^]*serial: AB123\/001/],
])('%s runs on both drivers', async (name, simulated, real) => {
  const { env } = new StandIn(tempFolder(), ['AB123/001', 'AB123/002']);
  expect(await Promise.all([run(name, ['--simulate']), run(name, [], env)])).toEqual([
    expect.stringMatching(simulated),
    expect.stringMatching(real),
  ]);
});

test('read-recording finds the peak and passes over an over-range reading', async () => {
  const streams = [{ times: [0, 1000, 2000], channels: { Oven: [20, 180.5, Infinity] } }];
  const path = makeRecording(join(tempFolder(), 'run.tc08'), streams);
  expect(await run('read-recording', [path])).toBe('Oven: 180.50 °C at 1 s\n');
});
