import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import * as z from 'zod';
import { fileError, unusedPath } from '../files';
import { Log } from '../log';
import { RunControl } from '../runs/run-control';
import { Session } from '../session/session';
import { Drivers } from './drivers';
import { Ipc } from './ipc';
import { AppMenu } from './menu';
import { Notices } from './notices';
import { OpenRuns } from './open-runs';
import { Preferences } from './preferences';
import { Windows } from './windows';

/** The parts of the app that its features share. */
export class Desktop {
  readonly log = new Log(join(app.getPath('userData'), 'logs'));
  readonly windows = new Windows();
  readonly ipc = new Ipc(this.windows, this.log);
  readonly notices = new Notices(this.ipc, this.log);
  readonly menu = new AppMenu(this.notices);
  readonly preferences = new Preferences(join(app.getPath('userData'), 'preferences.json'), (text) =>
    this.notices.show({ id: 'preferences', level: 'warning', text }),
  );
  readonly drivers = new Drivers(this.preferences);
  readonly session = new Session({ openDriver: (converter) => this.drivers.open(converter) });
  readonly runs = new OpenRuns(this.session, () => this.windows.pageWidth);
  /** Where recordings go. */
  readonly folder = this.preferences.entry('folder', z.string(), join(app.getPath('documents'), 'TC-08 recordings'));
  readonly control = new RunControl(this.session, (name) => this.newRecordingPath(name));
  readonly shutdown = { bySystem: false };
  /** Work that must finish before the app exits. It runs after the recording has been closed. */
  readonly beforeExit: (() => Promise<void>)[] = [];

  private newRecordingPath(name: string): string {
    try {
      mkdirSync(this.folder.get(), { recursive: true });
    } catch (error) {
      throw fileError('use the folder', this.folder.get(), error);
    }
    return unusedPath(join(this.folder.get(), `${name}.tc08`));
  }
}

/** Connects one feature's requests, menu items and listeners. */
export type Feature = (desktop: Desktop) => void;
