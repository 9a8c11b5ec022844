// Starts the built app, and the empty Electron app that it is measured against.
import { linkSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { _electron, type ElectronApplication, type Page } from 'playwright';
import { parseChannelFlags, unitsFromFlags } from '../src-main/cli/channel-flags';
import { parseSettings, SETTINGS_VERSION, type Settings } from '../src-shared/settings/schema';
import { CACHE, ROOT } from './benchmark';

export interface Launch {
  executablePath: string;
  args: string[];
}

const EMPTY_MAIN = `const { app, BrowserWindow } = require('electron');
app.whenReady().then(() => new BrowserWindow({ width: 1280, height: 800 }).loadFile('index.html'));`;

/** Eight type K probes on each unit, as fast as a unit can scan them. */
export function eightChannels(serials: readonly string[]): Settings {
  const channels = parseChannelFlags(Array.from({ length: 8 }, (_, index) => `${index + 1}=K`));
  const units = unitsFromFlags([...serials], channels, 50);
  return parseSettings({
    version: SETTINGS_VERSION,
    converter: 'simulated',
    intervalMs: 900,
    temperatureUnit: 'C',
    units,
  });
}

async function electron(): Promise<Launch> {
  return (await import('../scripts/lib/electron.mjs')).ensureElectron();
}

/** With a new profile, in which it starts monitoring one simulated unit. */
export async function ourApp(scratch: string, preferences: object = {}): Promise<Launch> {
  const profile = mkdtempSync(join(scratch, 'profile-'));
  writeFileSync(
    join(profile, 'preferences.json'),
    JSON.stringify({ folder: join(profile, 'recordings'), ...preferences }),
  );
  writeFileSync(join(profile, 'settings.json'), JSON.stringify(eightChannels(['SIM00/001'])));
  const { executablePath, args } = await electron();
  return { executablePath, args: [...args, `--user-data-dir=${profile}`] };
}

export async function emptyApp(scratch: string): Promise<Launch> {
  let { executablePath, args } = await electron();
  const home = join(CACHE, 'empty-electron');
  const app = join(home, 'resources', 'app');
  rmSync(home, { recursive: true, force: true });
  if (args.includes(join(ROOT, 'dist'))) args = [app, ...args.slice(1)];
  else {
    // The fallback Electron runs only the app in its own resources folder, so the empty app needs a twin of it.
    linkFiles(dirname(executablePath), home);
    executablePath = join(home, 'electron');
  }
  mkdirSync(app, { recursive: true });
  writeFileSync(join(app, 'package.json'), JSON.stringify({ name: 'empty', version: '1.0.0', main: 'main.js' }));
  writeFileSync(join(app, 'main.js'), EMPTY_MAIN);
  writeFileSync(join(app, 'index.html'), '<!doctype html><p>Empty</p>');
  return { executablePath, args: [...args, `--user-data-dir=${mkdtempSync(join(scratch, 'profile-'))}`] };
}

function linkFiles(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    if (entry.isDirectory()) linkFiles(join(from, entry.name), join(to, entry.name));
    else if (entry.isFile()) linkSync(join(from, entry.name), join(to, entry.name));
  }
}

export async function withApp<Result>(
  launch: Launch,
  work: (app: ElectronApplication, page: Page) => Promise<Result>,
): Promise<Result> {
  const app = await _electron.launch(launch);
  try {
    return await work(app, await app.firstWindow());
  } finally {
    // Not `close`, which would ask whether to stop the recording.
    const closed = app.waitForEvent('close');
    await app.evaluate((main) => void setTimeout(() => main.app.exit()));
    await closed;
  }
}
