import { basename } from 'node:path';
import * as z from 'zod';
import { codeOf, messageOf } from '../../../src-shared/basics/errors';
import { LIVE } from '../../../src-shared/ipc/names';
import { readRecording } from '../../recording/reader';
import { RecordingWriter } from '../../recording/writer';
import { readInterrupted } from '../../session/interrupted';
import type { Feature } from '../desktop';

const RETRY_MS = 5000;

/** After a crash, a power cut or a shutdown, offers to go on in the same file, or does so if set to. */
export const resume: Feature = ({ session, control, runs, menu, notices, preferences, shutdown }) => {
  const unfinished = preferences.entry('unfinishedRecording', z.string(), '');
  const automatic = preferences.entry('resumeAutomatically', z.boolean(), false);
  const remember = (path: string): void => void notices.attempt(() => unfinished.set(path));

  session.on('recording-moved', ({ path }) => remember(path));
  session.on('recording-started', ({ path }) => {
    remember(path);
    notices.clear('resume');
  });
  // When the system ends the app, the user has not ended the run.
  session.on('recording-stopped', () => !shutdown.bySystem && remember(''));

  async function resumeRun(path: string): Promise<void> {
    await control.resume(readInterrupted(path));
    runs.close(path);
    runs.activate(LIVE);
  }

  function endRun(path: string): void {
    if (!readRecording(path, (reader) => reader.info.finished)) RecordingWriter.reopen(path).finish();
    unfinished.set('');
    notices.clear('resume');
    runs.open(path);
  }

  function offer(path: string, failure?: unknown): void {
    notices.show({
      id: 'resume',
      level: failure ? 'error' : 'warning',
      text: `The recording ${basename(path)} was interrupted. ${failure ? `It could not be resumed: ${messageOf(failure)}` : 'Its readings are safe, and nothing is being recorded now.'}`,
      actions: [
        { label: 'Resume recording', run: () => resumeRun(path) },
        { label: 'End it and view', run: () => endRun(path) },
      ],
      onDismiss: () => unfinished.set(''),
    });
  }

  async function resumeUnasked(path: string): Promise<void> {
    if (session.recording || unfinished.get() !== path) return;
    try {
      await resumeRun(path);
      notices.show({
        id: 'resume',
        level: 'info',
        text: `The recording ${basename(path)} was interrupted, and has been resumed. Health shows the gap.`,
      });
    } catch (error) {
      offer(path, error);
      // After a reboot a stick or a share can take a while to appear.
      if (codeOf(error) === 'file') setTimeout(() => void resumeUnasked(path), RETRY_MS);
    }
  }

  menu.add(
    'Run',
    {
      order: 20,
      label: 'Resume this recording',
      enabled: () => runs.tabs.active !== LIVE && !session.recording,
      run: () => resumeRun(runs.tabs.active),
    },
    {
      order: 51,
      label: 'Resume by itself after a crash or power cut',
      checked: () => automatic.get(),
      run: () => automatic.set(!automatic.get()),
    },
  );

  const path = unfinished.get();
  if (path && automatic.get()) void resumeUnasked(path);
  else if (path) offer(path);
};
