import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { app, protocol, type Session } from 'electron';
import { bundlePath } from '../bundle-path';

export const APP_ORIGIN = 'app://tc08';

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const TYPES = { html: 'text/html', js: 'text/javascript', css: 'text/css', txt: 'text/plain' };
const FILES = new Map([
  ...['index.html', 'app.js', 'app.css', 'help.html', 'help.js', 'help.css'].map(
    (name) => [`/${name}`, bundlePath('renderer', name)] as const,
  ),
  ['/licences.txt', bundlePath('THIRD-PARTY-NOTICES.txt')],
]);

export function isAppUrl(url: string): boolean {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  return `${parsed?.protocol}//${parsed?.host}` === APP_ORIGIN;
}

/** Must run before the app is ready. */
export function prepareSecurity(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: 'app', privileges: { standard: true, secure: true, codeCache: true } },
  ]);
  app.on('session-created', refuseEverything);
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-frame-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** Serves the app's own files and nothing else. */
export function secureSession(): void {
  protocol.handle('app', async ({ url }) => {
    const file = isAppUrl(url) && FILES.get(new URL(url).pathname);
    if (!file) return new Response(null, { status: 404 });
    const type = TYPES[extname(file).slice(1) as keyof typeof TYPES];
    const headers = { 'Content-Type': `${type}; charset=utf-8`, 'Content-Security-Policy': POLICY };
    return new Response(await readFile(file), { headers });
  });
}

function refuseEverything(session: Session): void {
  session.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  session.setPermissionCheckHandler(() => false);
  session.on('will-download', (event) => event.preventDefault());
  // The spell checker would download dictionaries.
  session.setSpellCheckerLanguages([]);
}
