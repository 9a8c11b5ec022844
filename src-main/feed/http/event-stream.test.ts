import { rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readAll } from '../../testing/recordings';
import { raiseAlarm, serve, servedStation, subscribe, timesOf, goOnIn } from '../testing/served';

const dataOf = (...clients: { events: { data: any }[] }[]) =>
  clients.flatMap(({ events }) => events.map(({ data }) => data));

it('resumes after any id with nothing missed or repeated, across monitoring and files', async () => {
  const { station, clock, simulator, path, feed } = await servedStation({ units: 2 });
  const taken = new Map<string, number[]>(simulator.serials.map((serial) => [serial, []]));
  station.on('cycle', ({ batches }) => batches.forEach(({ stream, times }) => taken.get(stream)!.push(...times)));
  const url = `${feed.url}api/events`;
  const whole = await subscribe(url);
  await clock.advance(3000);
  raiseAlarm(station);
  await station.start({ path, durationMs: 9500 });
  await clock.advance(3000);
  raiseAlarm(station, 'acknowledged');
  simulator.unplug('SIM00/002');
  await goOnIn(station, `${path}2`);
  await clock.advance(3000);
  simulator.plugIn('SIM00/002');
  raiseAlarm(station, 'cleared');
  await clock.advance(8000);
  expect(station.recording).toBeNull();

  for (const [serial, times] of taken) await expect.poll(() => timesOf(dataOf(whole), `${serial} Oven`)).toEqual(times);
  expect(whole.events.filter(({ event }) => event).map(({ event, data }) => `${event} ${data.state}`)).toEqual([
    // Each file tells of the alarms that are active when it starts.
    'alarm active',
    'alarm active',
    'alarm acknowledged',
    'alarm active',
    'alarm acknowledged',
    'alarm cleared',
  ]);
  for (const [index, { id }] of whole.events.entries()) {
    const rest = await subscribe(url, id);
    const sorted = (data: unknown[]) => data.map((each) => JSON.stringify(each)).sort();
    await expect.poll(() => sorted(dataOf(rest)), { interval: 10 }).toEqual(sorted(dataOf(whole).slice(index + 1)));
    rest.leave();
  }
});

it('takes the id of an earlier feed, and a time to start from', async () => {
  const { station, clock, path, feed } = await servedStation({ pollMs: 5000 });
  await station.start({ path });
  const before = await subscribe(`${feed.url}api/events`);
  await clock.advance(10_000);
  await feed.close();
  await clock.advance(500_000);
  const { url } = (await serve(station)).feed;
  const after = await subscribe(`${url}api/events`, before.events.at(-1)!.id);
  const { times } = readAll(path).channels.Oven!;
  await expect.poll(() => timesOf(dataOf(before, after))).toEqual(times);
  expect(after.events.filter(({ event }) => event)).toEqual([]);
  const late = await subscribe(`${url}api/events?from=${times.at(-3)}`);
  await expect.poll(() => timesOf(dataOf(late))).toEqual(times.slice(-3));
});

it('says so when scans are no longer held', async () => {
  const { station, clock, path, feed, errors } = await servedStation();
  await station.start({ path });
  const before = await subscribe(`${feed.url}api/events`);
  await clock.advance(3000);
  await expect.poll(() => before.events.length).toBe(readAll(path).channels.Oven!.times.length);
  before.leave();
  await clock.advance(3000);
  await goOnIn(station, `${path}2`);
  await clock.advance(3000);
  rmSync(path);
  const after = await subscribe(`${feed.url}api/events`, before.events.at(-1)!.id);
  await expect.poll(() => timesOf(dataOf(after))).toEqual(readAll(`${path}2`).channels.Oven!.times);
  expect(after.events[0]!.event).toBe('incomplete');
  expect(String(errors.splice(0))).toContain('does not exist');
});
