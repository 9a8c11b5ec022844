import { powerSaveBlocker } from 'electron';
import { messageOf } from '../../../src-shared/basics/errors';
import type { Feature } from '../desktop';
import { liveSetup } from './live';

/** Runs that start and stop themselves, and keeping the computer awake for them. */
export const automation: Feature = (desktop) => {
  const { session, control, ipc, menu, notices } = desktop;
  let blocker: number | undefined;

  function holdOffSleep(): void {
    if (session.recording || control.isWaiting) blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker);
      blocker = undefined;
    }
  }

  session.on('recording-started', holdOffSleep).on('recording-stopped', holdOffSleep);
  session.on('recording-started', () => notices.clear('run-control'));
  control.on('waiting', () => {
    holdOffSleep();
    menu.refresh();
    ipc.push('live.setup', liveSetup(desktop));
  });
  control.on('problem', (error) =>
    notices.show({ id: 'run-control', level: 'error', text: `${messageOf(error)} It will be tried again.` }),
  );

  ipc.handle('runs.set', (runs) => session.amend({ runs }));
  ipc.handle('runs.start-now', () => control.start({ now: true }));
  menu.add(
    'Run',
    {
      order: 2,
      label: 'End this run and start the next',
      accelerator: 'F8',
      enabled: () => session.recording !== null,
      run: () => control.next(),
    },
    {
      order: 30,
      label: 'Start and stop…',
      enabled: () => session.settings !== null,
      run: () => ipc.push('command', 'start-and-stop'),
    },
  );
};
