import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { codeOf, messageOf, Tc08Error } from '../src-shared/basics/errors';

const CAUSES: Record<string, string> = {
  ENOENT: 'the file or its folder does not exist',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has the file open',
  EBUSY: 'another program has the file open',
  EROFS: 'the drive is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file has reached the largest size that this drive allows',
  ENAMETOOLONG: 'the name is too long',
  EIO: 'the drive does not respond',
};

/** Turns the system's error into one for the user. `action` completes "Cannot …". */
export function fileError(action: string, path: string, error: unknown): Tc08Error {
  if (error instanceof Tc08Error) return error;
  const cause = CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
  return new Tc08Error('file', `Cannot ${action} ${path}: ${cause}.`, { cause: error });
}

export function refuseExisting(path: string): void {
  if (!existsSync(path)) return;
  throw new Tc08Error('exists', `${path} already exists. Choose another name, or add --force to replace it.`);
}

export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return first !== undefined && first.ino === second?.ino && first.dev === second.dev;
}

/** A name beside `path` to write under until the file is whole. */
export function partialPath(path: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 60)}.${randomUUID().slice(0, 8)}.partial`);
}

/** Syncs a finished file and gives it its final name, so that the name never holds half a file. */
export function publish(partial: string, path: string): void {
  sync(partial, 'r+');
  renameSync(partial, path);
  if (process.platform === 'win32') return;
  try {
    sync(dirname(path), 'r');
  } catch (error) {
    // Some network file systems cannot sync a folder.
    if (codeOf(error) !== 'EINVAL' && codeOf(error) !== 'ENOTSUP') throw error;
  }
}

function sync(path: string, flags: string): void {
  const descriptor = openSync(path, flags);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function removeIfPresent(path: string): void {
  if (existsSync(path)) rmSync(path, { force: true });
}

export function writeFileAtomically(path: string, content: string | Uint8Array): void {
  const partial = partialPath(path);
  try {
    writeFileSync(partial, content);
    publish(partial, path);
  } catch (error) {
    removeIfPresent(partial);
    throw fileError('write', path, error);
  }
}

/** `path`, or the first of `name (2).ext`, `name (3).ext`, … that is free. */
export function unusedPath(path: string): string {
  const extension = extname(path);
  const stem = path.slice(0, path.length - extension.length);
  let candidate = path;
  for (let copy = 2; existsSync(candidate); copy++) candidate = `${stem} (${copy})${extension}`;
  return candidate;
}
