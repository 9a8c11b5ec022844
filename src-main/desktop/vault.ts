import { safeStorage } from 'electron';
import type { Log } from '../log';
import type { Vault } from '../secrets';

/** Electron's deprecated calls, which block while a keyring asks its question, serve only where it has no others. */
export function systemVault(log: Log): Vault {
  const isCurrent = (): boolean => 'encryptStringAsync' in safeStorage;
  return {
    async available() {
      // Without a keyring, Linux encrypts with a key that everybody knows.
      if (process.platform === 'linux' && safeStorage.getSelectedStorageBackend() === 'basic_text') return false;
      return isCurrent() ? safeStorage.isAsyncEncryptionAvailable() : safeStorage.isEncryptionAvailable();
    },
    async seal(secret) {
      const sealed = isCurrent() ? await safeStorage.encryptStringAsync(secret) : safeStorage.encryptString(secret);
      return sealed.toString('base64');
    },
    async open(sealed) {
      const bytes = Buffer.from(sealed, 'base64');
      try {
        return isCurrent() ? (await safeStorage.decryptStringAsync(bytes)).result : safeStorage.decryptString(bytes);
      } catch (error) {
        log.error('A stored password could not be read', error);
        return undefined;
      }
    },
  };
}
