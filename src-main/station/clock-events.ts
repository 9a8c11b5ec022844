import { randomUUID } from 'node:crypto';
import type { RunEvent } from '../../src-shared/run/model';
import { formatDuration } from '../../src-shared/time/duration';

function clockEvent(time: number, stepMs: number, message: string): RunEvent {
  return { id: randomUUID(), kind: 'clock-step', time, message, data: { stepMs: Math.round(stepMs) } };
}

export function clockStep(time: number, ms: number, { inRun }: { inRun: boolean }): RunEvent {
  const step = `The computer's clock was set ${ms > 0 ? 'forward' : 'back'} by ${formatDuration(Math.round(Math.abs(ms) / 100) * 100)}.`;
  const outcome = ms > 0 ? ' No reading was lost.' : ' Recorded times carry on unbroken, ahead of it by that much.';
  return clockEvent(time, ms, inRun ? step + outcome : step);
}

export function clockBehind(time: number, ms: number): RunEvent {
  const message = `The computer's clock is ${formatDuration(ms)} behind this recording. Recorded times carry on from its last scan.`;
  return clockEvent(time, -ms, message);
}
