import { safeStorage } from 'electron';
import type { Vault } from '../alarms/trust';
import type { Log } from '../log';

export function systemVault(log: Log): Vault {
  // Without a keyring, Linux encrypts with a key that everybody knows.
  const available = (): boolean =>
    safeStorage.isEncryptionAvailable() &&
    (process.platform !== 'linux' || safeStorage.getSelectedStorageBackend() !== 'basic_text');
  return {
    available,
    seal: (secret) => safeStorage.encryptString(secret).toString('base64'),
    open: (sealed) => {
      try {
        return safeStorage.decryptString(Buffer.from(sealed, 'base64'));
      } catch (error) {
        log.error('A stored password could not be read', error);
        return undefined;
      }
    },
  };
}
