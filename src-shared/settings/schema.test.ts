import { expect, test } from 'vitest';
import { parseSettings } from './schema';
import { unitDoubts } from './unit-doubts';

const written = (unit: object = {}, rest: object = {}) => ({
  version: 1,
  converter: 'simulated',
  intervalMs: 500,
  temperatureUnit: 'F',
  units: { A1: { mainsHz: 50, channels: { 2: { type: 'K', name: 'Bath' }, 3: { type: 'T' } }, ...unit } },
  ...rest,
});

test('colours, names and the cold junction may be left out', () => {
  expect(parseSettings(written()).units.A1).toEqual({
    mainsHz: 50,
    coldJunction: { name: 'Cold junction', color: '#8a919c' },
    channels: {
      2: { type: 'K', name: 'Bath', color: '#2a82c9' },
      3: { type: 'T', name: 'Channel 3', color: '#009e73' },
    },
  });
  expect(parseSettings(written({ coldJunction: { name: 'Room' } })).units.A1!.coldJunction.name).toBe('Room');
});

test.each([
  [written({ mainsHz: undefined }), '"units.A1.mainsHz": it is missing; write 50 or 60'],
  [written({ mainsHz: '50' }), '"units.A1.mainsHz": write 50 or 60, not "50"'],
  [written({}, { intervalMs: '1s' }), '"intervalMs": write a number, not "1s"'],
  [written({}, { intervalMs: 500.5 }), '"intervalMs": write a whole number, not 500.5'],
  [written({}, { intervalMs: 5 }), '"intervalMs": it must be at least 100'],
  [written({}, { units: [] }), '"units": write fields in { }, not a list'],
  [written({ channels: { 1: 'K' } }), '"units.A1.channels.1": write fields in { }, not "K"'],
  [written({ channels: { 9: { type: 'K' } } }), '"units.A1.channels": "9" is not known here'],
  [written({ channels: { 1: { type: 'K', name: ' ' } } }), '"units.A1.channels.1.name": it must not be empty'],
  [written({}, { kepe: 'last' }), '"kepe" is not known here; check its spelling'],
  [written({}, { alarmActions: [{ id: 'a', type: 'sms' }] }), 'write "email", "webhook" or "program"'],
])('mistake %# is told in plain words', (settings, words) => expect(() => parseSettings(settings)).toThrow(words));

test('a condition without a unit in a °F file is shown to be in °C', () => {
  const doubts = (condition: object) => unitDoubts(parseSettings(written({}, { runs: { start: { condition } } })));
  expect(doubts({ expression: '[Bath] > 150' })).toEqual([
    expect.stringContaining('is [Bath] > 150 (in °C), although'),
  ]);
  expect(doubts({ expression: '[Bath] > 150', temperatureUnit: 'C' })).toEqual([]);
});
