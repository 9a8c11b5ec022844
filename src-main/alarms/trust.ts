import { createHash } from 'node:crypto';
import type { Action } from '../../src-shared/alarms/schema';

const MAX_ALLOWED = 500;

interface Stored<Value> {
  get(): Value;
  set(value: Value): void;
}

/** The system's store for secrets. */
export interface Vault {
  available(): boolean;
  seal(secret: string): string;
  /** Undefined if the system no longer has the key. */
  open(sealed: string): string | undefined;
}

/** Which actions this user has allowed, and their passwords and secret addresses. */
export class Trust {
  private readonly known = new Map<string, string | undefined>();

  constructor(
    private readonly allowed: Stored<string[]>,
    private readonly sealed: Stored<Record<string, string>>,
    private readonly vault: Vault,
  ) {}

  isAllowed(action: Action): boolean {
    return this.allowed.get().includes(fingerprint(action));
  }

  allow(actions: readonly Action[]): void {
    this.allowed.set([...new Set([...actions.map(fingerprint), ...this.allowed.get()])].slice(0, MAX_ALLOWED));
  }

  secretOf(action: Action): string | undefined {
    const slot = slotOf(action);
    if (!this.known.has(slot)) {
      const sealed = this.sealed.get()[slot];
      this.known.set(slot, sealed === undefined ? undefined : this.vault.open(sealed));
    }
    return this.known.get(slot);
  }

  /** Where the system has no store, the secret is kept in memory alone. */
  keep(action: Action, secret: string): void {
    const slot = slotOf(action);
    this.known.set(slot, secret);
    if (this.vault.available()) this.sealed.set({ ...this.sealed.get(), [slot]: this.vault.seal(secret) });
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
