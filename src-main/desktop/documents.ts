import { homedir } from 'node:os';
import { app } from 'electron';

/** Documents, or the home folder where Windows cannot find it, as when it was moved to a OneDrive that has gone. */
export function documentsFolder(): string {
  try {
    return app.getPath('documents');
  } catch {
    return homedir();
  }
}
