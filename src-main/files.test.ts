import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { publish, saveFile } from './files';
import { tempFolder } from './testing/temp';

vi.mock('node:fs', { spy: true });
vi.mock('node:fs/promises', { spy: true });

const refusal = (code: string) => () => {
  throw Object.assign(new Error(code), { code });
};

test.each(['EPERM', 'EBUSY', 'EACCES'])(
  'a file that a virus scanner holds for a moment (%s) still gets its name',
  async (code) => {
    const folder = tempFolder();
    writeFileSync(join(folder, 'partial'), 'rows');
    vi.mocked(renameSync).mockImplementationOnce(refusal(code)).mockImplementationOnce(refusal(code));
    publish(join(folder, 'partial'), join(folder, 'a.csv'));
    vi.mocked(rename).mockImplementationOnce(refusal(code));
    await saveFile(join(folder, 'b.json'), '{}');
    expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual(['rows', '{}']);
  },
);

test('any other failure is told at once', async () => {
  vi.mocked(rename).mockImplementationOnce(refusal('ENOSPC'));
  await expect(saveFile(join(tempFolder(), 'b.json'), '{}')).rejects.toThrow('the disk is full');
});
