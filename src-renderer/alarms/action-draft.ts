import { holdsCredentials, isEmailAddress, isWebAddress, type WebhookFormat } from '../../src-shared/alarms/actions';
import type { Action, ActionOf } from '../../src-shared/alarms/schema';

export const ACTION_NOUNS = { email: 'e-mail', webhook: 'webhook', program: 'program' } as const;
export const USUAL_PORTS = { starttls: 587, tls: 465, none: 25 } as const;

/** The editor's fields, as they are typed. Each type of action uses some of them. */
export interface ActionDraft {
  to: string;
  from: string;
  host: string;
  port: number;
  security: ActionOf<'email'>['security'];
  user: string;
  password: string;
  url: string;
  secret: boolean;
  format: WebhookFormat;
  caFile: string;
  path: string;
  /** One to a line. */
  args: string;
}

const BLANK: ActionDraft = {
  to: '',
  from: '',
  host: '',
  port: USUAL_PORTS.starttls,
  security: 'starttls',
  user: '',
  password: '',
  url: '',
  secret: true,
  format: 'generic',
  caFile: '',
  path: '',
  args: '',
};

export function actionDraftOf(action: Action | undefined): ActionDraft {
  if (!action) return BLANK;
  if (action.type === 'program') return { ...BLANK, path: action.path, args: action.args.join('\n') };
  const caFile = action.caFile ?? '';
  if (action.type === 'email')
    return { ...BLANK, ...action, to: action.to.join(', '), user: action.user ?? '', caFile };
  return {
    ...BLANK,
    format: action.format ?? 'generic',
    caFile,
    ...(!action.secret && { url: action.url, secret: false }),
  };
}

/** Explorer's "Copy as path" adds quotes. */
function unquoted(path: string): string {
  return path.trim().replace(/^"(.*)"$/, '$1');
}

export function mustBeSecret(url: string): boolean {
  return isWebAddress(url) && holdsCredentials(url);
}

/**
 * The finished action, and its secret if one was typed. Throws what the user must put right.
 * `stored` is the action as it was, if its secret is stored.
 */
export function finishAction(
  { id, type }: Pick<Action, 'id' | 'type'>,
  draft: ActionDraft,
  stored: Action | undefined,
): { action: Action; secret?: string } {
  if (type === 'program') {
    const path = unquoted(draft.path);
    if (!path) throw new Error('Type the program’s full path.');
    return { action: { id, type, path, args: draft.args.split('\n').filter((line) => line !== '') } };
  }
  const caFile = unquoted(draft.caFile) || undefined;
  if (type === 'webhook') {
    const how = { format: draft.format === 'generic' ? undefined : draft.format, caFile };
    const url = draft.url.trim();
    if (!url && stored?.type === 'webhook') return { action: { ...stored, ...how } };
    if (!isWebAddress(url)) throw new Error('Type an address that starts with https:// or http://.');
    const { origin, href } = new URL(url);
    if (href === `${origin}/` || !(draft.secret || mustBeSecret(url))) return { action: { id, type, url, ...how } };
    return { action: { id, type, url: origin, secret: true, ...how }, secret: url };
  }
  const to = draft.to.split(/[\s,;]+/).filter(Boolean);
  const [host, user] = [draft.host.trim(), draft.user.trim() || undefined];
  const from = draft.from.trim() || (user && isEmailAddress(user) ? user : to[0]);
  const { port, security, password } = draft;
  if (to.length === 0 || !from) throw new Error('Type the address to send to.');
  const wrong = [...to, from].find((address) => !isEmailAddress(address));
  if (wrong) throw new Error(`“${wrong}” is no e-mail address. Write it like name@example.org.`);
  if (!/^[\w.:-]+$/.test(host)) throw new Error('Type the mail server’s name, such as smtp.example.org.');
  if (!(Number.isInteger(port) && port >= 1 && port <= 65_535)) throw new Error('Type the port as a whole number.');
  if (password && !user) throw new Error('Type the user name that the password belongs to.');
  const action: ActionOf<'email'> = { id, type, to, from, host, port, security, user, caFile };
  const sameAccount =
    stored?.type === 'email' &&
    (['host', 'port', 'security', 'user'] as const).every((key) => stored[key] === action[key]);
  if (user && !password && !sameAccount) throw new Error(`Type the password for ${user} at ${host}.`);
  return { action, secret: password || undefined };
}
