import { expect, test } from 'vitest';
import { newChannel, newUnit } from '../../src-shared/run/channels';
import { NEW_DRAFT, type Draft } from './draft';
import { replacementOf, withUnitReplaced } from './replace-unit';

const unit = { ...newUnit(50), channels: { 1: newChannel(1, 'K', 0) } };
const calibration = { kind: 'offset', offset: 1 } as const;
const filter = { kind: 'mean', readings: 3 } as const;

function draftOn(serial: string, channels: NonNullable<Draft['processing']>['channels']): Draft {
  const expression = `[${serial}:1] > [A/11:1]`;
  const alarm = { severity: 'warning' as const, actions: [] };
  return {
    ...NEW_DRAFT,
    units: { [serial]: unit, 'A/11': unit },
    alarms: [
      { ...alarm, id: 'a', when: { type: 'high', channel: `${serial}:0`, limit: 40 } },
      { ...alarm, id: 'b', when: { type: 'formula', expression } },
      { ...alarm, id: 'c', when: { type: 'no-data' } },
    ],
    processing: { channels, formulas: [{ name: 'Hotter', expression }] },
    runs: { start: { condition: { expression } }, stop: { scans: 5, condition: { expression } } },
  };
}

test('only one unit for one other is a replacement', () => {
  expect(replacementOf(['A', 'B'], ['B', 'C'])).toEqual({ from: 'A', to: 'C' });
  expect(replacementOf([], ['A'])).toBeNull();
  expect(replacementOf(['A'], ['A', 'B'])).toBeNull();
  expect(replacementOf(['A'], ['B', 'C'])).toBeNull();
  expect(replacementOf(['A', 'B'], ['C'])).toBeNull();
});

test('everything but a calibration moves to the new unit, and moving back restores it all', () => {
  const before = draftOn('A/1', { 'A/1:1': { type: 'K', calibration, filter } });
  const after = withUnitReplaced(before, { from: 'A/1', to: 'B/2' });
  expect(after).toEqual(draftOn('B/2', { 'A/1:1': { type: 'K', calibration }, 'B/2:1': { type: 'K', filter } }));
  expect(withUnitReplaced(after, { from: 'B/2', to: 'A/1' })).toEqual(before);
});
