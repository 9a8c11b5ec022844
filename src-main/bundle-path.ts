import { join } from 'node:path';

/** The path of a built file. Both this source file and every bundle lie one folder below the project. */
export function bundlePath(...names: string[]): string {
  return join(__dirname, '..', 'dist', ...names);
}
