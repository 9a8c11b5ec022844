import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { lexer, walkTokens } from 'marked';
import { expect, test } from 'vitest';
import { CONTENTS } from '../src-renderer/help/contents';
import { parsePage } from '../src-renderer/help/markdown';

const FOR_PROGRAMMERS = ['architecture', 'file-format', 'library', 'packaging', 'performance'];

const root = join(__dirname, '..');
const markdownIn = (folder: string) => readdirSync(join(root, folder)).filter((name) => name.endsWith('.md'));
const files = [...markdownIn('.'), ...markdownIn('docs').map((name) => `docs/${name}`)];

function brokenLinks(path: string, markdown: string) {
  const links: string[] = [];
  void walkTokens(lexer(markdown), (token) => {
    if (token.type === 'link' || token.type === 'image') links.push(token.href);
  });
  return links.filter((href) => {
    if (/^(https?|mailto):/.test(href)) return !URL.canParse(href);
    const [file, anchor] = decodeURIComponent(href).split('#');
    const target = file ? resolve(dirname(path), file) : path;
    if (!existsSync(target)) return true;
    return anchor && !parsePage('', readFileSync(target, 'utf8')).sections.some((each) => each.anchor === anchor);
  });
}

test.each(files)('every link in %s leads to a file and a heading', (file) => {
  expect(brokenLinks(join(root, file), readFileSync(join(root, file), 'utf8'))).toEqual([]);
});

test('a broken link is noticed in a list, a table and a picture', () => {
  const markdown =
    '- [a](gone.md) [b](safety.md#limits)\n\n| c |\n| - |\n| [d](safety.md#gone) |\n\n![e](gone.png) [f](#gone)';
  expect(brokenLinks(join(root, 'docs', 'noise.md'), markdown)).toEqual([
    'gone.md',
    'safety.md#gone',
    'gone.png',
    '#gone',
  ]);
});

test("every page but the programmers' is in the app's Help, once", () => {
  const pages = markdownIn('docs').map((name) => name.replace('.md', ''));
  expect(Object.values(CONTENTS).flat().sort()).toEqual(pages.filter((name) => !FOR_PROGRAMMERS.includes(name)).sort());
});
