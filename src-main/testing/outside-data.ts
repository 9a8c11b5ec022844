import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** A folder of other people's files, which are kept outside the project. A test that needs it is skipped without it. */
export function outsideData(name: string, skip: (condition: boolean, note: string) => void): string {
  const folder = join(process.env.TC08_TEST_DATA ?? join(__dirname, '..', '..', '..', 'shared'), name);
  skip(!existsSync(folder), `an extra: it needs the folder ${name} in TC08_TEST_DATA`);
  return folder;
}
