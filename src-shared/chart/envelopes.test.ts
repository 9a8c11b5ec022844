import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packEnvelopes, unpackEnvelopes } from './envelopes';

const finite = { noNaN: true, noDefaultInfinity: true };
const timeLists = [[], [5], [1, 2.5, 1.8e12], [1, 2.5, 1.8e12 + 1]];

const trace = (value: fc.Arbitrary<number>) =>
  fc.constantFrom(...timeLists).chain((times) => {
    const list = (item: fc.Arbitrary<number>) => fc.array(item, { minLength: times.length, maxLength: times.length });
    return fc.record({
      channel: fc.string(),
      columnMs: fc.nat(),
      times: fc.constant(times),
      min: list(value),
      max: list(value),
      breaks: list(fc.constantFrom(0, 1)),
    });
  });

test('every time, extreme and break reaches the window exactly', () => {
  const narrow = trace(fc.float(finite));
  fc.assert(
    fc.property(fc.oneof(fc.array(narrow), fc.array(fc.oneof(narrow, trace(fc.double(finite))))), (traces) => {
      const sent = structuredClone(packEnvelopes(traces.map((each) => ({ ...each, mean: [] }))));
      const received = unpackEnvelopes(sent).map(({ times, min, max, breaks, ...rest }) => ({
        ...rest,
        times: [...times],
        min: [...min],
        max: [...max],
        breaks: [...breaks],
      }));
      expect(received).toEqual(traces);
    }),
  );
});

test('a unit’s channels take four bytes a value, and their times once', () => {
  const points = { times: [1, 2, 3], min: [0.5, 1, 2], max: [4, 5, 6], mean: [], breaks: [0, 0, 0] };
  const { times, values } = packEnvelopes(['A', 'B'].map((channel) => ({ channel, columnMs: 1, ...points })));
  expect([times.byteLength, values.byteLength]).toEqual([3 * 8, 12 * 4]);
});
