import type { ReactNode } from 'react';
import { durationOf, elapsedZero, type RunInfo } from '../../src-shared/run/model';
import { formatDuration } from '../../src-shared/time/duration';
import { ZoneOffsets } from '../../src-shared/time/time-zone';
import { RunVerdict } from '../checks/RunVerdict';

/** Which recording this is. */
export function RunHeading({ run, info }: { run: string; info: RunInfo }): ReactNode {
  const date = info.dated ? new ZoneOffsets(info.timeZone).local(elapsedZero(info)).slice(0, 16) : 'No date';
  return (
    <div className="run-heading">
      {info.title && (
        <h2 className="ellipsis" title={info.title}>
          {info.title}
        </h2>
      )}
      <div className="row wrap">
        <span className="muted numeric" title={info.dated ? `Time zone: ${info.timeZone}` : undefined}>
          {info.first === null ? 'No readings' : `${date} · ${formatDuration(durationOf(info))}`}
        </span>
        {info.simulated && <span className="badge">Simulated</span>}
        <RunVerdict run={run} />
      </div>
    </div>
  );
}
