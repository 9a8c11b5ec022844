import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'playwright/test';
import { readCsv } from '../export-csv';

export const ROOT = join(__dirname, '..', '..');
export const { version: VERSION } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

export interface Place {
  cwd: string;
  env?: NodeJS.ProcessEnv;
}

/** What a program prints. Its failure is an error with `code` and `stderr`. */
export async function output(program: string, args: string[], place: Place) {
  return (await promisify(execFile)(program, args, { ...place, maxBuffer: 1e8 })).stdout;
}

export function emptyFolder() {
  return realpathSync(mkdtempSync(join(tmpdir(), 'tc08 package-')));
}

/** Input 1 of the stand-in rises by 0.25 °C a scan from 100 °C, so a lost or altered reading shows. */
export function expectStandInCsv(path: string) {
  const [headings, ...rows] = readCsv(path);
  const values = rows.map((row) => Number(row[headings!.indexOf('Oven (°C)')]));
  expect(values.length).toBeGreaterThanOrEqual(3);
  expect(values[0]).toBeGreaterThanOrEqual(100);
  expect(values).toEqual(values.map((_, scan) => values[0]! + scan / 4));
}

/** Checks the signature that each format begins with. Their contents have tests of their own. */
export function expectExports(stem: string, extensions: ('xlsx' | 'h5' | 'pdf')[]) {
  const signatures = { xlsx: 'PK\x03\x04', h5: '\x89HDF', pdf: '%PDF' };
  for (const extension of extensions)
    expect(readFileSync(`${stem}.${extension}`, 'latin1').slice(0, 4)).toBe(signatures[extension]);
}

export const RECORD = ['record', '--out', 'run.tc08', '--channel', '1=K:Oven', '--interval', '200ms'];

/** Exports run.tc08 with each library that the export needs. */
export async function expectCommandExports(tc08: string, place: Place) {
  for (const extension of ['csv', 'xlsx', 'h5'])
    await output(tc08, ['export', 'run.tc08', '--out', `run.${extension}`], place);
  expectStandInCsv(join(place.cwd, 'run.csv'));
  expectExports(join(place.cwd, 'run'), ['xlsx', 'h5']);
}
