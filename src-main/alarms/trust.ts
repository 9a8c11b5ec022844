import { createHash } from 'node:crypto';
import type { Action } from '../../src-shared/alarms/schema';
import type { Secrets, Stored } from '../secrets';

const MAX_ALLOWED = 500;

/** Which actions this user has allowed, and their passwords and secret addresses. */
export class Trust {
  constructor(
    private readonly allowed: Stored<string[]>,
    private readonly secrets: Secrets,
  ) {}

  isAllowed(action: Action): boolean {
    return this.allowed.get().includes(fingerprint(action));
  }

  allow(actions: readonly Action[]): void {
    this.allowed.set([...new Set([...actions.map(fingerprint), ...this.allowed.get()])].slice(0, MAX_ALLOWED));
  }

  /** Fetches the stored secrets, for which the system may first ask the user. */
  unlock(): Promise<void> {
    return this.secrets.unlock();
  }

  secretOf(action: Action): string | undefined {
    return this.secrets.get(slotOf(action));
  }

  keep(action: Action, secret: string): Promise<void> {
    return this.secrets.set(slotOf(action), secret);
  }
}

function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}

function fingerprint(action: Action): string {
  return digest(
    Object.entries(action)
      .filter(([, value]) => value !== undefined)
      .sort(([a], [b]) => (a < b ? -1 : 1)),
  );
}

/** A password belongs to one account on one server, reached in one way. It is found for no other. */
function slotOf(action: Action): string {
  if (action.type === 'email') return digest([action.host.toLowerCase(), action.port, action.security, action.user]);
  return digest([action.id, action.type === 'webhook' && action.url]);
}
