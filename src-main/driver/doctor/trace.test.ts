import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tc08 } from '../../testing/cli';
import { replayDoctor } from '../../testing/replay';
import { StandIn } from '../../testing/stand-in';
import { tempFolder } from '../../testing/temp';
import type { Report } from './report';

async function traceOf(controls: Record<string, string | number>) {
  const cwd = tempFolder();
  const standIn = new StandIn(cwd);
  for (const [control, value] of Object.entries(controls)) standIn.set(control, value);
  const { stdout } = await tc08('doctor --json --trace calls.jsonl'.split(' '), { cwd, env: standIn.env });
  return { report: JSON.parse(stdout) as Report, path: join(cwd, 'calls.jsonl'), cwd };
}

test("a trace gives the unit's report again without the unit, and notices a call that differs", async () => {
  const { report, path, cwd } = await traceOf({ 'minimum-ms': 900, 'call-ms': 1 });
  const replayed = await replayDoctor(path);
  expect(replayed.units).toEqual(report.units);
  // The last check tells how long calls took.
  expect(replayed.checks.slice(0, -1)).toEqual(report.checks.slice(0, -1));
  expect(replayed.checks).toContainEqual(expect.objectContaining({ verdict: 'differs', seen: '900, 900, 900' }));

  writeFileSync(path, readFileSync(path, 'utf8').replace('"set_mains","args":[1,1]', '"set_mains","args":[1,0]'));
  await expect(replayDoctor(path)).rejects.toThrow('of the trace is not set_mains(1,1)');
  expect((await tc08('doctor --trace calls.jsonl'.split(' '), { cwd })).stderr).toContain('already exists');
});

test('a trace ends with the call in which the library crashed', async () => {
  const { path } = await traceOf({ fault: 'crash' });
  expect((await replayDoctor(path)).checks.map(({ seen }) => seen)).toContain(
    'The TC-08 driver crashed or hung in get_temp.',
  );
});
