import { Queue } from './queue';

export interface Stored<Value> {
  get(): Value;
  set(value: Value): void;
}

/** The system's store for secrets. Any call may wait for the user. */
export interface Vault {
  available(): Promise<boolean>;
  seal(secret: string): Promise<string>;
  /** Undefined if the system no longer has the key. */
  open(sealed: string): Promise<string | undefined>;
}

/** Named secrets, at hand without waiting once they are unlocked. Where the system has no store, in memory alone. */
export class Secrets {
  private readonly known = new Map<string, string | undefined>();
  private readonly sealing = new Queue();
  private unlocking: Promise<void> | undefined;

  constructor(
    private readonly sealed: Stored<Record<string, string>>,
    private readonly vault: Vault,
  ) {}

  unlock(): Promise<void> {
    return (this.unlocking ??= this.openAll());
  }

  get(name: string): string | undefined {
    return this.known.get(name);
  }

  /** It is known at once, and stored when the promise resolves. */
  set(name: string, secret: string): Promise<void> {
    this.known.set(name, secret);
    return this.sealing.add(async () => {
      const sealed = secret && (await this.vault.available()) ? await this.vault.seal(secret) : '';
      const others = Object.entries(this.sealed.get()).filter(([other]) => other !== name);
      this.sealed.set(Object.fromEntries(sealed ? [...others, [name, sealed]] : others));
    });
  }

  private async openAll(): Promise<void> {
    for (const [name, sealed] of Object.entries(this.sealed.get())) {
      const secret = sealed ? await this.vault.open(sealed) : undefined;
      if (!this.known.has(name)) this.known.set(name, secret);
    }
  }
}
