import type { Settings } from '../../../src-shared/settings/schema';
import type { Session } from '../../session/session';
import type { Flags, Options } from '../arguments';

/** One feature's share of `tc08 record`. */
export interface RecordAddon<Known extends Options = Options> {
  options: Known;
  /** Its lines of `--help`. */
  usage: string[];
  /** Adds what the flags ask for, once the units are known and before any file is made. Not called on `--resume`. */
  amendSettings?(settings: Settings, flags: Flags<Known>): Settings;
  /**
   * Called before the session is configured and before any file is made; throw to refuse the call.
   * What it returns is run after the recording has been closed.
   */
  attach?(session: Session, flags: Flags<Known>): Promise<(() => Promise<void>) | undefined>;
}
