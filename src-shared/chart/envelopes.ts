import type { Trace } from './traces';

type Values = Float32Array | Float64Array;

/** What the screen draws of a trace. */
export interface Envelope extends Pick<Trace, 'channel' | 'columnMs'> {
  times: Float64Array;
  min: Values;
  max: Values;
  breaks: Uint8Array;
}

interface Header extends Pick<Trace, 'channel' | 'columnMs'> {
  points: number;
  timesStart: number;
  breaksAt: number[];
}

/** Envelopes in few arrays and few bytes, with nothing lost: each is copied several times on its way to a window. */
export interface PackedEnvelopes {
  /** A `Header` for each trace, as JSON: the bridge to a page copies objects slowly, field by field. */
  headers: string;
  /** Once for neighbours that share them, as a unit's channels mostly do. */
  times: Float64Array;
  /** Each trace's minima and then its maxima. */
  values: Values;
}

function areEqual(a: readonly number[], b: readonly number[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

function fitsFloat32(values: readonly number[]): boolean {
  for (let index = 0; index < values.length; index++) if (Math.fround(values[index]!) !== values[index]) return false;
  return true;
}

function placesOf(breaks: readonly number[]): number[] {
  const places = [];
  for (let place = breaks.indexOf(1); place >= 0; place = breaks.indexOf(1, place + 1)) places.push(place);
  return places;
}

function joined<Joined extends Values>(lists: readonly number[][], Kind: new (length: number) => Joined): Joined {
  const all = new Kind(lists.reduce((sum, { length }) => sum + length, 0));
  let start = 0;
  for (const list of lists) {
    all.set(list, start);
    start += list.length;
  }
  return all;
}

export function packEnvelopes(traces: readonly Trace[]): PackedEnvelopes {
  const distinctTimes: number[][] = [];
  let timesStart = 0;
  const headers = traces.map(({ channel, columnMs, times, breaks }): Header => {
    const previous = distinctTimes.at(-1);
    if (!previous || !areEqual(previous, times)) {
      timesStart += previous?.length ?? 0;
      distinctTimes.push(times);
    }
    return { channel, columnMs, points: times.length, timesStart, breaksAt: placesOf(breaks) };
  });
  const values = traces.flatMap(({ min, max }) => [min, max]);
  return {
    headers: JSON.stringify(headers),
    times: joined(distinctTimes, Float64Array),
    values: joined<Values>(values, values.every(fitsFloat32) ? Float32Array : Float64Array),
  };
}

export function unpackEnvelopes({ headers, times, values }: PackedEnvelopes): Envelope[] {
  let taken = 0;
  const take = (count: number): Values => values.subarray(taken, (taken += count));
  return (JSON.parse(headers) as Header[]).map(({ channel, columnMs, points, timesStart, breaksAt }) => {
    const breaks = new Uint8Array(points);
    for (const place of breaksAt) breaks[place] = 1;
    const own = times.subarray(timesStart, timesStart + points);
    return { channel, columnMs, times: own, min: take(points), max: take(points), breaks };
  });
}
