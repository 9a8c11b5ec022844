/** A failure whose message names the cause and the way out, and can be shown to the user as it is. */
export class Tc08Error extends Error {
  override name = 'Tc08Error';

  constructor(
    /** A stable, kebab-case name for the kind of failure. */
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** The request itself is wrong: a bad flag, channel or interval. */
export class UsageError extends Tc08Error {
  override name = 'UsageError';

  constructor(message: string) {
    super('usage', message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}
