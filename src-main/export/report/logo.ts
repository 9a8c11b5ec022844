import { readFile, stat } from 'node:fs/promises';
import { Tc08Error } from '../../../src-shared/basics/errors';
import { fileError } from '../../files';

const MAX_BYTES = 2e6;
const SIGNATURES = { png: '89504e470d0a1a0a', jpeg: 'ffd8ff' };

/** A PNG or JPEG file as a data address, so that a report needs no other file. */
export async function readLogo(path: string): Promise<string> {
  const refuse = (cause: string): Tc08Error =>
    new Tc08Error(
      'bad-logo',
      `Cannot use ${path} as the logo: ${cause}. Choose a PNG or JPEG picture of up to ${MAX_BYTES / 1e6} MB.`,
    );
  try {
    if ((await stat(path)).size > MAX_BYTES) throw refuse('it is too large');
    const bytes = await readFile(path);
    const [type] = Object.entries(SIGNATURES).find(([, start]) => bytes.toString('hex', 0, 8).startsWith(start)) ?? [];
    if (!type) throw refuse('it is another kind of file');
    return `data:image/${type};base64,${bytes.toString('base64')}`;
  } catch (error) {
    throw fileError('read', path, error);
  }
}
