import { readFile } from 'node:fs/promises';
import { app, protocol, session } from 'electron';
import { bundlePath } from '../bundle-path';

export const APP_ORIGIN = 'app://tc08';

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const PAGES = new Map([
  ['/index.html', 'text/html; charset=utf-8'],
  ['/app.js', 'text/javascript; charset=utf-8'],
  ['/app.css', 'text/css; charset=utf-8'],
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
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** Serves the app's own pages and nothing else, and refuses every permission. */
export function secureSession(): void {
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
  // The spell checker would download dictionaries.
  session.defaultSession.setSpellCheckerLanguages([]);
  protocol.handle('app', async ({ url }) => {
    const { pathname } = new URL(url);
    const type = isAppUrl(url) && PAGES.get(pathname);
    if (!type) return new Response(null, { status: 404 });
    const headers = { 'Content-Type': type, 'Content-Security-Policy': POLICY };
    return new Response(await readFile(bundlePath('renderer', pathname)), { headers });
  });
}
