import type { ReactNode } from 'react';
import { formatDuration } from '../../src-shared/time/duration';
import { LIVE } from '../../src-shared/ipc/names';
import { durationOf, elapsedZero } from '../../src-shared/run/model';
import { ZoneOffsets } from '../../src-shared/time/time-zone';
import type { RunProps } from './use-run';

/** Which run this is. For the live one, the record bar has all but the title. */
export function RunHeading({ run, info }: Pick<RunProps, 'run' | 'info'>): ReactNode {
  const date = info.dated ? new ZoneOffsets(info.timeZone).local(elapsedZero(info)).slice(0, 16) : 'No date';
  return (
    <div className="run-heading row">
      {info.title && (
        <h2 className="ellipsis" title={info.title}>
          {info.title}
        </h2>
      )}
      {run !== LIVE && (
        <span className="muted numeric" title={info.dated ? `Time zone: ${info.timeZone}` : undefined}>
          {info.first === null ? 'No readings' : `${date} · ${formatDuration(durationOf(info))}`}
        </span>
      )}
      {run !== LIVE && info.simulated && <span className="badge">Simulated</span>}
    </div>
  );
}
