import { useState } from 'react';
import { elapsedZero } from '../../../src-shared/run/model';
import type { TimeRange } from '../../../src-shared/run/readings';
import { convertBack } from '../../../src-shared/thermocouples/temperature-units';
import { NumberInput } from '../../controls/NumberInput';
import { requestLines } from '../requests';
import { areAlike, type Series } from '../series';
import { firstCrossing, type ReadTrace } from './crossing';
import type { LineUp, Runs } from './line-up';

/** Lines up the first scan of each run at which a channel crosses a level. */
export function useLineUpOnCrossing({ extent, earlier, series }: Runs): LineUp {
  const pairs = series
    .filter((own) => own.partner && areAlike(own, own.partner))
    .toSorted((a, b) => Number(a.channel.input === 0) - Number(b.channel.input === 0));
  const [id, setId] = useState('');
  const [rising, setRising] = useState(true);
  const [level, setLevel] = useState(NaN);
  const other = pairs.find((own) => own.id === id) ?? pairs[0];
  if (!other) return { slide: null, fields: <p>The two runs have no channel with the same name or input.</p> };
  const own = other.partner!;
  const { unit } = own.conversion;

  async function crossingIn(where: string, channel: Series, range: TimeRange): Promise<number> {
    const read: ReadTrace = async (part, columns) =>
      (await requestLines([{ ...channel, shift: 0 }], part, columns))[0]!.trace;
    const crossing = { level: convertBack(level, channel.conversion), rising };
    const time = await firstCrossing(read, range, channel.intervalMs, crossing);
    if (time !== null) return time;
    const amount = `${level} ${unit}`.trim();
    throw new Error(`${own.name} never ${rising ? 'rises' : 'falls'} to ${amount} in ${where}. Try another level.`);
  }

  const slide = async (): Promise<number> => {
    const here = await crossingIn('this run', own, { from: extent.from, to: extent.to });
    const there = await crossingIn('the earlier run', other, { from: earlier.info.first!, to: earlier.info.last! });
    return Math.round(here - extent.zero - (there - elapsedZero(earlier.info)));
  };

  return {
    slide: Number.isNaN(level) ? null : slide,
    fields: (
      <div className="row wrap">
        Where
        <select aria-label="Channel" value={other.id} onChange={({ target }) => setId(target.value)}>
          {pairs.map((pair) => (
            <option key={pair.id} value={pair.id}>
              {pair.partner!.name}
            </option>
          ))}
        </select>
        first
        <select
          aria-label="Direction"
          value={rising ? 'rises' : 'falls'}
          onChange={({ target }) => setRising(target.value === 'rises')}
        >
          <option value="rises">rises to</option>
          <option value="falls">falls to</option>
        </select>
        <NumberInput aria-label="Level" value={level} onChange={setLevel} />
        {unit}
      </div>
    ),
  };
}
