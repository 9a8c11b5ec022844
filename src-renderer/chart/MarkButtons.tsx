import { useState, type ReactNode } from 'react';
import { formatDuration, MINUTE } from '../../src-shared/time/duration';
import { plural } from '../../src-shared/basics/numbers';
import type { RunEvent } from '../../src-shared/run/model';
import { Dialog } from '../controls/Dialog';
import { endOf, kindOf } from './event-kinds';
import { MARK, type Mark } from './marks';
import type { Navigator } from './navigator';
import type { TimeScale } from './time-scale';

const MOST_LISTED = 100;
const MOST_IN_TIP = 5;

interface MarkButtonsProps {
  marks: Mark[];
  /** Where the plotting area starts. */
  plotLeft: number;
  scale: TimeScale;
  navigator: Navigator;
  /** What an event is about: a channel's name, or a unit's serial. */
  subjectOf(event: RunEvent): string | undefined;
}

/** Makes the painted marks reachable: pointing at one gives its text, and pressing it lists its events. */
export function MarkButtons({ marks, plotLeft, scale, navigator, subjectOf }: MarkButtonsProps): ReactNode {
  const [listed, setListed] = useState<RunEvent[] | null>(null);

  function heading(event: RunEvent): string {
    const length =
      event.end === null ? 'not ended' : event.end === undefined ? '' : formatDuration(event.end - event.time);
    return [kindOf(event).name, subjectOf(event), scale.text(event.time), length].filter(Boolean).join(' · ');
  }

  function zoomTo(events: RunEvent[]): void {
    const { end, intervalMs } = navigator.bounds;
    const from = events[0]!.time;
    const to = events.reduce((last, event) => Math.max(last, Math.min(endOf(event), end)), from);
    const margin = Math.max((to - from) / 4, MINUTE / 2, 10 * intervalMs);
    navigator.select({ from: from - margin, to: to + margin });
    setListed(null);
  }

  return (
    <>
      {marks.map(({ events, left, width }) => {
        const lines = events.slice(0, MOST_IN_TIP).map((event) => `${heading(event)}: ${event.message}`);
        if (events.length > MOST_IN_TIP) lines.push(`and ${events.length - MOST_IN_TIP} more`);
        return (
          <button
            key={events[0]!.id}
            className="mark-button"
            style={{ left: plotLeft + left, width, top: MARK.top, height: MARK.size }}
            title={lines.join('\n')}
            aria-label={lines.join('; ')}
            onClick={() => setListed(events)}
          />
        );
      })}
      {listed && (
        <Dialog
          title={listed.length === 1 ? kindOf(listed[0]!).name : plural(listed.length, 'event')}
          width={620}
          onSubmit={() => zoomTo(listed)}
          onCancel={() => setListed(null)}
          footer={
            <>
              <button type="button" onClick={() => setListed(null)}>
                Close
              </button>
              <button className="primary" data-autofocus>
                Zoom to {listed.length === 1 ? 'it' : 'these'}
              </button>
            </>
          }
        >
          {listed.slice(0, MOST_LISTED).map((event) => (
            <div key={event.id} className="row">
              <div className="spacer mark-text">
                <div className="muted numeric">{heading(event)}</div>
                {event.message}
              </div>
              {listed.length > 1 && (
                <button type="button" className="quiet" onClick={() => zoomTo([event])}>
                  Zoom to it
                </button>
              )}
            </div>
          ))}
          {listed.length > MOST_LISTED && (
            <p className="muted">These are the first {MOST_LISTED}. Zoom in to see the others.</p>
          )}
        </Dialog>
      )}
    </>
  );
}
