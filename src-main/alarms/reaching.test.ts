// An alarm reaches someone, and tells them the truth.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { OVER_RANGE, UNDER_RANGE } from '../../src-shared/run/readings';
import { SECOND } from '../../src-shared/time/duration';
import { webhookServer } from '../testing/alarm-servers';
import { alarmedStation, OVEN } from '../testing/alarmed-station';
import { readAll } from '../testing/recordings';
import { tempFolder } from '../testing/temp';

const limit = (type: string, value: number, channel = OVEN) => ({ type, channel, limit: value });
const formula = (expression: string) => ({ type: 'formula', expression });

async function withHook(when: object) {
  const server = await webhookServer();
  onTestFinished(server.close);
  const settings = {
    alarms: [{ id: 'a', name: 'Hot', when, actions: ['hook'] }],
    alarmActions: [{ id: 'hook', type: 'webhook', url: server.url }],
  };
  const told = () => server.calls.flatMap(({ body }) => body.changes.map(({ state }: any) => state));
  return { ...(await alarmedStation(settings, { coldJunction: 23 })), server, told };
}

test('two alarms that trip together each run the program that they share', async () => {
  const out = join(tempFolder(), 'names');
  const args = ['-e', 'fs.appendFileSync(process.argv[1], process.env.TC08_ALARM_NAME + " ")', out];
  const { feed } = await alarmedStation({
    alarms: ['one', 'two'].map((id) => ({ id, name: id, when: limit('high', 100), actions: ['run'] })),
    alarmActions: [{ id: 'run', type: 'program', path: process.execPath, args }],
  });
  feed(101);
  await expect.poll(() => readFileSync(out, 'utf8')).toBe('one two ');
});

test('a listener that throws silences no alarm', async () => {
  const { station, clock, events } = await alarmedStation({ alarms: [{ id: 'a', when: limit('high', 10) }] });
  const heard: string[] = [];
  station.subscribe(() => JSON.parse('{'));
  station.subscribe(({ type }) => heard.push(type));
  await clock.advance(2 * SECOND);
  expect(events).toHaveLength(1);
  expect(heard).toEqual(expect.arrayContaining(['cycle', 'alarms', 'fault']));
});

test('a disk that stalls for 3 s delays no alarm, and is no lack of data', async () => {
  const alarms = [
    { id: 'hot', when: limit('high', 250) },
    { id: 'lost', when: { type: 'no-data' } },
  ];
  const { station, simulator, serial, clock, disk, path, events } = await alarmedStation({ alarms });
  await station.start({ path });
  await clock.advance(2 * SECOND);
  disk.strike('hang');
  simulator.setProbe(serial, 1, { celsius: 300 });
  await clock.advance(3500);
  expect(station.recording).toMatchObject({ writeProblem: null, unsavedMs: expect.toSatisfy((ms) => ms >= 2000) });
  disk.mend();
  await clock.advance(2 * SECOND);
  expect(events.map(({ data }) => data!.alarm)).toEqual(['hot']);
  expect(station.recording!.unsavedMs).toBe(0);
});

test.each([
  ['at once', [300, 300, 300, 24, 24]],
  ['in mid-conversion', [300, 300, 300, 120, 24]],
])('a probe that breaks %s is told of, and is not called normal', async (_, readings) => {
  const { feed, changes, told, server } = await withHook(limit('high', 250));
  for (const reading of readings) feed(reading);
  await expect.poll(told).toEqual(['active', 'check-probe']);
  expect(server.calls.at(-1)!.body.changes.at(-1).message).toMatch(/Check probe: Oven .* “Hot” stays active/);
  expect(changes()).toEqual(['active@0']);
  feed(...Array<number>(7).fill(200));
  expect(changes()).toEqual(['active@0', 'cleared@9']);
});

test('an alarm that has not tripped is told of its probe too, through a formula', async () => {
  const { feed, told, alarms } = await withHook(formula('[Oven] - [Room] > 400'));
  feed(300, 300, 300, 24);
  await expect.poll(told).toEqual(['check-probe']);
  expect(alarms.status().alarms[0]!.state).toBe('blind');
});

test('a broken probe stays so across a crash', async () => {
  const { station, simulator, serial, clock, path, kill, resumed } = await alarmedStation({
    alarms: [{ id: 'a', when: limit('high', 250) }],
  });
  simulator.setProbe(serial, 1, { celsius: 300 });
  await station.start({ path });
  await clock.advance(4 * SECOND);
  simulator.setProbe(serial, 1, { fault: 'open' });
  await clock.advance(2 * SECOND);
  kill();
  await resumed();
  await clock.advance(20 * SECOND);
  expect(readAll(path).events.map(({ kind, end }) => [kind, end === null])).toEqual([
    ['alarm', false],
    ['check-probe', true],
    ['gap', false],
  ]);
});

test('a single spike, and a fast fall that is no break, clear at their own times', async () => {
  const { feed, changes } = await withHook(limit('high', 250));
  feed(23, 300, 23, 23, 300, 300, 150, 149);
  expect(changes()).toEqual(['active@1', 'cleared@2', 'active@4', 'cleared@6']);
});

const HIGH = [
  limit('high', 250),
  formula('[Oven] > 250'),
  formula('[Oven] >= 250'),
  formula('250 < max([Oven], [Room])'),
  limit('high', 250, 'formula:Highest'),
  formula('[Highest] >= 250'),
];
const LOW = [
  limit('low', 5),
  formula('[Oven] < 5'),
  formula('[Oven] <= 5'),
  formula('min([Oven], [Room]) < 5'),
  limit('low', 5, 'formula:Lowest'),
  formula('[Lowest] <= 5'),
];

test.each([
  ['above', OVER_RANGE, 'high'],
  ['below', UNDER_RANGE, 'low'],
])('a reading %s the range trips every alarm on its side, and no other', async (_, reading, side) => {
  const formulas = [
    { name: 'Highest', expression: 'max([Oven], [Room])' },
    { name: 'Lowest', expression: 'min([Oven], [Room])' },
  ];
  const alarms = Object.entries({ high: HIGH, low: LOW }).flatMap(([name, list]) =>
    list.map((when, index) => ({ id: `${name}-${index}`, when })),
  );
  const { feed, events } = await alarmedStation({ processing: { formulas }, alarms });
  feed(20);
  feed(reading);
  expect(events.map(({ data }) => data!.alarm)).toEqual(alarms.map(({ id }) => id).filter((id) => id.startsWith(side)));
});

test('two readings that are both over-range are not taken for equal', async () => {
  const { feed, changes } = await alarmedStation({ alarms: [{ id: 'a', when: formula('[Oven] - [Room] < 5') }] });
  feed([100, 20], [OVER_RANGE, OVER_RANGE]);
  expect(changes()).toEqual([]);
});

test('a reversed probe in an oven is stored as under-range, and trips the low alarm', async () => {
  const alarms = [
    { id: 'high', when: limit('high', 250) },
    { id: 'low', when: limit('low', 5) },
  ];
  const { station, simulator, serial, clock, path } = await alarmedStation({ alarms });
  simulator.setProbe(serial, 1, { millivolts: -12 });
  await station.start({ path });
  await clock.advance(SECOND);
  const { channels, events } = readAll(path);
  expect(channels.Oven!.values).toEqual([UNDER_RANGE]);
  expect(events.map(({ message }) => message).sort()).toEqual([
    'Oven was under-range.',
    'Warning alarm: Oven below 5 °C. Oven was under-range.',
  ]);
});

test('a reading that hovers at the limit for an hour makes ten events, with every crossing counted', async () => {
  const { feed, events, alarms } = await alarmedStation({ alarms: [{ id: 'a', when: limit('high', 250) }] });
  feed(...Array.from({ length: 3600 }, (_, scan) => (scan % 2 ? 249.9 : 250.1)), ...Array<number>(59).fill(240));
  expect(events.at(-1)!.message).toContain('keeps crossing its limit');
  feed(240);
  expect(events).toHaveLength(10);
  expect(events.at(-1)!.message).toContain('1,795 more times');
  expect(alarms.status().episodes).toMatchObject([{ trips: 1800 }]);
});
