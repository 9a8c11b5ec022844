import type { Action } from './schema';

export const BUILT_IN_ACTIONS = {
  sound: 'Play a sound',
  notification: 'Show a desktop notification',
  'stop-recording': 'Stop the recording',
} as const;

export type BuiltInAction = keyof typeof BUILT_IN_ACTIONS;

export const SECURITY_NAMES = { starttls: 'STARTTLS', tls: 'TLS', none: 'not encrypted' } as const;

export function isBuiltIn(id: string): id is BuiltInAction {
  return Object.hasOwn(BUILT_IN_ACTIONS, id);
}

export function isEmailAddress(text: string): boolean {
  return /^[^\s@,;:<>()"]+@[^\s@,;:<>()"]+$/.test(text);
}

export function isWebAddress(url: string): boolean {
  return URL.canParse(url) && ['http:', 'https:'].includes(new URL(url).protocol);
}

/** A user name, a query, or a long random-looking part of the path, as chat services put in their webhooks. */
export function holdsCredentials(url: string): boolean {
  const { username, password, search, hash, pathname } = new URL(url);
  const isToken = (part: string): boolean => part.length >= 20 && /\d|[A-Z].*[A-Z]/.test(part);
  return Boolean(username || password || search || hash) || pathname.split('/').some(isToken);
}

export function needsSecret(action: Action): boolean {
  return action.type === 'email' ? action.user !== undefined : action.type === 'webhook' && action.secret === true;
}

/** Short enough for a list or an event. */
export function actionLabel(action: Action): string {
  if (action.type === 'email') return `E-mail ${action.to.join(', ')}`;
  if (action.type === 'webhook') return `Call the webhook at ${new URL(action.url).host}`;
  return `Run ${action.path.split(/[\\/]/).at(-1)}`;
}

/** Everything that the action does, for the user to judge. */
export function actionDetails(action: Action): string {
  if (action.type === 'program') return `Run ${[action.path, ...action.args].map((part) => `“${part}”`).join(' ')}`;
  if (action.type === 'webhook') {
    const { origin, href } = new URL(action.url);
    return `Post alarms to ${action.secret ? `a secret address at ${origin}` : href}`;
  }
  const { to, from, host, port, security, user } = action;
  const login = user ? `, signing in as ${user}` : '';
  return `E-mail ${to.join(', ')} from ${from} through ${host}, port ${port} (${SECURITY_NAMES[security]})${login}`;
}
