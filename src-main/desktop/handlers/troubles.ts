import { dialog, Notification, shell } from 'electron';
import type { EventOf } from '../../station/events';
import type { Desktop } from '../desktop';

const REMIND_EVERY_MS = 30_000;

/** Shows what the station finds wrong, and is loud about a file that cannot be written. */
export function handleTroubles({ station, notices, windows, log }: Desktop): void {
  let reminder: NodeJS.Timeout | undefined;

  async function saveElsewhere(): Promise<void> {
    const options = {
      title: 'Go on recording in another folder',
      properties: ['openDirectory' as const, 'createDirectory' as const],
    };
    const [folder] = (await dialog.showOpenDialog(windows.main, options)).filePaths;
    if (folder) await station.moveTo(folder);
  }

  function sound({ trouble }: EventOf<'trouble'>): void {
    if (trouble && reminder) return;
    clearInterval(reminder);
    reminder = trouble ? setInterval(() => shell.beep(), REMIND_EVERY_MS) : undefined;
    if (!windows.main.isDestroyed()) windows.main.flashFrame(trouble !== null);
    if (trouble) {
      new Notification({ title: 'The recording is not being saved', body: trouble.text, urgency: 'critical' }).show();
      return shell.beep();
    }
    const text = 'The recording can be written again. The readings that were held are saved.';
    log.info(text);
    notices.show({ id: 'write', level: 'info', text });
  }

  station.on('trouble', (event) => {
    const { id, trouble } = event;
    const actions = id === 'write' || id === 'space' ? [{ label: 'Save elsewhere…', run: saveElsewhere }] : [];
    if (trouble) notices.show({ id, ...trouble, actions, dismissible: id === 'live-csv' || id === 'new-file' });
    else notices.clear(id);
    if (id === 'write') sound(event);
  });
  station.on('fault', ({ error }) => notices.showError(error));
}
