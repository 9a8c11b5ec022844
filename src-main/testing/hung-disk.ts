import { rmSync, writeFileSync } from 'node:fs';
import { compileLibrary } from './stand-in';

/** A folder that can be made to hang for a program that is started with `env`. */
export function hungDisk(folder: string, flag: string) {
  return {
    env: { LD_PRELOAD: compileLibrary('hung-disk.c', 'hung-disk'), TC08_HANG_FOLDER: folder, TC08_HANG_FLAG: flag },
    hang: () => writeFileSync(flag, ''),
    mend: () => rmSync(flag, { force: true }),
  };
}
