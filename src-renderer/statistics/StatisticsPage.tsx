import './statistics.css';
import { useState, type ReactNode } from 'react';
import { formatDuration } from '../../src-shared/time/duration';
import { shownChannels } from '../../src-shared/run/model';
import type { Statistics } from '../../src-shared/review/statistics';
import { request } from '../bridge';
import { CopyButton } from '../run/CopyButton';
import { MemoryHint } from '../run/MemoryHint';
import type { RunProps } from '../run/use-run';
import { useRunTimes } from '../run/use-run-times';
import { changeView, useView } from '../stores/view';
import { BandFields } from './BandFields';
import { statisticsCells } from './cells';
import { ChannelTable } from './ChannelTable';
import { GapNote } from './GapNote';
import { Highlights } from './Highlights';
import { kindOf } from './kinds';
import { useCalculation } from './use-calculation';

/** What stays on show while the times for a new band are being found. */
function withoutBand(statistics: Statistics | null): Statistics | null {
  return statistics && { ...statistics, channels: statistics.channels.map((each) => ({ ...each, band: null })) };
}

export function StatisticsPage({ run, info }: RunProps): ReactNode {
  const times = useRunTimes(run, info);
  const { selection, hidden, band: stored } = useView(run, (view) => view);
  const [whole, setWhole] = useState(false);
  const range = (!whole && selection) || undefined;

  const all = shownChannels(info.streams);
  const kinds = [...new Set(all.map((channel) => kindOf(channel, info.temperatureUnit)))];
  const limits = stored && kinds.includes(stored.kind) ? stored : { kind: kinds[0] ?? '', low: null, high: null };
  const { kind, low, high } = limits;
  const crossed = low !== null && high !== null && low > high;
  const hasBand = !crossed && (low !== null || high !== null);

  const channels = all.filter(({ key }) => !hidden.includes(key));
  const banded = channels.filter((channel) => kindOf(channel, info.temperatureUnit) === kind).map(({ key }) => key);
  const band = hasBand ? { channels: banded, low, high } : undefined;
  const query = { run, channels: channels.map(({ key }) => key), range };
  const byChannel = useCalculation('statistics.compute', { ...query, band }, info, times.zero);
  // It reads every scan, so the other figures do not wait for it.
  const spread = useCalculation('statistics.spread', query, info, times.zero);
  const statistics = byChannel.figures ?? byChannel.rough ?? withoutBand(byChannel.forAnyBand);
  const awaited = [byChannel, spread].filter(({ progress }) => progress !== null);
  const failed = [byChannel, spread].filter(({ problem }) => problem !== null);

  async function copy(): Promise<string> {
    await request('statistics.copy', statisticsCells(statistics!, spread.figures, band, times, info.simulated));
    return 'the statistics';
  }

  function status(): ReactNode {
    if (awaited[0]) {
      return (
        <>
          <progress aria-label="Calculating" value={awaited[0].progress!} />
          <span className="muted">
            {(byChannel.rough ?? spread.rough) && 'Figures in italics are rough. '}
            {byChannel.figures ? 'Calculating the spread…' : 'Calculating…'}
          </span>
          <button className="quiet" onClick={() => awaited.forEach((each) => each.cancel())}>
            Cancel
          </button>
        </>
      );
    }
    if (failed[0]) {
      return (
        <>
          <span role="alert">{failed[0].problem}</span>
          <button className="quiet" onClick={() => failed.forEach((each) => each.retry())}>
            Calculate again
          </button>
        </>
      );
    }
    const span = statistics?.span;
    if (channels.length === 0) return 'Tick the channels to take in.';
    if (!span) return range ? 'The selection has no readings. Choose Whole run.' : 'There are no readings yet.';
    return (
      <span className="muted numeric">
        {times.text(span.from)} to {times.text(span.to)} ({formatDuration(span.to - span.from)})
        {!selection && '. For a part of it, zoom in on the chart.'}
      </span>
    );
  }

  return (
    <section className="review-page panel statistics" aria-label="Statistics">
      <div className="row wrap">
        <select
          aria-label="Statistics of"
          value={range ? 'selection' : 'whole'}
          onChange={({ target }) => setWhole(target.value === 'whole')}
        >
          <option value="whole">Whole run</option>
          <option value="selection" disabled={!selection}>
            Selection on the chart
          </option>
        </select>
        <BandFields kinds={kinds} band={limits} onChange={(typed) => changeView(run, { band: typed })} />
        <span className="spacer" />
        <CopyButton disabled={!statistics?.span || awaited.length > 0 || byChannel.rough !== null} copy={copy}>
          Copy
        </CopyButton>
      </div>
      {crossed && (
        <p className="problem" role="alert">
          The low limit is above the high limit. Change one of them.
        </p>
      )}
      <div className="row statistics-status">{status()}</div>
      <div className="statistics-body">
        {statistics?.span && <GapNote run={run} span={statistics.span} />}
        <Highlights
          {...{ run, info, times, statistics }}
          spread={spread.figures ?? spread.rough}
          isRough={spread.rough !== null}
        />
        <ChannelTable {...{ run, info, times, statistics, band }} isRough={byChannel.rough !== null} />
      </div>
      <MemoryHint run={run} />
    </section>
  );
}
