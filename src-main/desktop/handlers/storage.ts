import { basename, join } from 'node:path';
import { dialog, Notification, shell } from 'electron';
import { spaceWarning, writeWarning } from '../../../src-shared/run/health';
import { unusedPath } from '../../files';
import type { Feature } from '../desktop';

const REMIND_EVERY_MS = 30_000;

/** Guards a recording's file: it warns when space is short, and loudly when the file cannot be written. */
export const storage: Feature = ({ session, notices, windows, log }) => {
  let lastReminder: number | null = null;

  async function saveElsewhere(): Promise<void> {
    const options = {
      title: 'Go on recording in another folder',
      properties: ['openDirectory' as const, 'createDirectory' as const],
    };
    const [folder] = (await dialog.showOpenDialog(windows.main, options)).filePaths;
    if (folder && session.recording) session.moveRecording(unusedPath(join(folder, basename(session.recording.path))));
  }

  function check(): void {
    const { recording } = session;
    const actions = [{ label: 'Save elsewhere…', run: saveElsewhere }];
    const space = recording && spaceWarning(recording, session.timeline.now());
    if (space) notices.show({ id: 'space', level: 'warning', text: space, actions, dismissible: false });
    else notices.clear('space');

    const problem = recording && writeWarning(recording);
    if (problem) {
      notices.show({ id: 'write', level: 'error', text: problem, actions, dismissible: false });
      remind(problem);
    } else if (lastReminder !== null) {
      lastReminder = null;
      windows.main.flashFrame(false);
      log.info('The recording can be written again');
      notices.show({
        id: 'write',
        level: 'info',
        text: 'The recording can be written again. The readings that were held are saved.',
      });
    }
  }

  function remind(problem: string): void {
    if (lastReminder === null) {
      new Notification({ title: 'The recording is not being saved', body: problem, urgency: 'critical' }).show();
      windows.main.flashFrame(true);
    } else if (performance.now() - lastReminder < REMIND_EVERY_MS) return;
    lastReminder = performance.now();
    shell.beep();
  }

  session.on('cycle', check).on('recording-stopped', check).on('recording-moved', check);
};
