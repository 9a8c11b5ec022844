// From the program's one-number readings to the library's, which carry a state.
import { COLD_JUNCTION, type Input } from '../../src-shared/thermocouples/inputs';
import { stateOf, type Scan as RawScan } from '../../src-shared/run/readings';
import type { Reading, Readings, Scan, StreamedReading } from './reading';
import type { ScanAssembler } from './scan-assembler';

export function toReading(value: number): Reading {
  const state = stateOf(value);
  return state === 'ok' ? { state, value } : { state, value: null };
}

export function byInput<Each>(inputs: number[], read: (input: number, column: number) => Each): Readings<Each> {
  const readings: Readings<Each> = { channels: {} };
  inputs.forEach((input, column) => {
    if (input === COLD_JUNCTION) readings.coldJunction = read(input, column);
    else readings.channels[input as Input] = read(input, column);
  });
  return readings;
}

/** Converts one stream's scans, in order. */
export function scanConverter({ inputs, offsets }: ScanAssembler, fillMissing: boolean): (scan: RawScan) => Scan {
  const previous: (number | null)[] = inputs.map(() => null);
  return ({ time, values }) => ({
    timeMs: time + Math.min(...offsets.map((offset) => offset ?? 0)),
    ...byInput(inputs, (_, column): StreamedReading => {
      const timeMs = time + (offsets[column] ?? 0);
      const reading = toReading(values[column]!);
      const before = previous[column] ?? null;
      if (reading.state !== 'missing') previous[column] = reading.value;
      else if (fillMissing && before !== null) return { state: 'filled', value: before, timeMs };
      return { ...reading, timeMs };
    }),
  });
}
