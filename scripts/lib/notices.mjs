import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './run.mjs';

const RULE = `\n\n${'='.repeat(80)}\n`;

/** @param {string[]} path */
const read = (...path) => readFileSync(join(root, ...path), 'utf8').trim();

/**
 * The project's notice and licence, then the licence of every package that is in a bundle or is installed beside them.
 * @param {import('esbuild').Metafile[]} metafiles
 * @returns {string}
 */
export function thirdPartyNotices(metafiles) {
  const bundled = metafiles
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  const installed = Object.entries(JSON.parse(read('package-lock.json')).packages)
    // Other systems' native modules are in the lockfile, but not here and not in this system's package.
    .filter(([folder, { dev }]) => folder && !dev && existsSync(join(root, folder)))
    .map(([folder]) => folder);
  const folders = [...new Set([...bundled, ...installed])].sort();
  return `${[read('NOTICE'), read('LICENSE'), ...folders.map(noticeOf)].join(RULE)}\n`;
}

/**
 * @param {string} folder
 * @returns {string}
 */
function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(read(folder, 'package.json'));
  const texts = readdirSync(join(root, folder))
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => read(folder, file));
  if (texts.length === 0) {
    if (!license) throw new Error(`${name} states no licence, so it cannot be shipped.`);
    texts.push(`Under the ${license} licence${author ? `, by ${author.name ?? author}` : ''}. It has no licence file.`);
  }
  return [`${name} ${version}`, ...texts].join('\n\n');
}
