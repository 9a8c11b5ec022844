import type { Page, Section } from './markdown';

const EXCERPT_BEFORE = 30;
const EXCERPT_LENGTH = 110;

export interface Hit {
  page: Page;
  section: Section;
  excerpt: string;
}

/** One pattern for each word of the query. A word matches the start of a word in the text, whatever its case. */
export function patternsOf(query: string): RegExp[] {
  const words = query.match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.map((word) => new RegExp(`(?<![\\p{L}\\p{N}])${word}`, 'giu'));
}

/** The sections that hold every word: first those with the words in their headings, then by how often they occur. */
export function search(pages: Page[], query: string): Hit[] {
  const patterns = patternsOf(query);
  if (patterns.length === 0) return [];
  const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const scored = pages.flatMap((page) =>
    page.sections.flatMap((section) => {
      const scores = patterns.map(
        (pattern) => 10 * count(section.heading, pattern) + Math.min(5, count(section.text, pattern)),
      );
      if (scores.includes(0)) return [];
      const hit = { page, section, excerpt: excerptOf(section.text, patterns[0]!) };
      return [{ hit, score: scores.reduce((sum, score) => sum + score) }];
    }),
  );
  return scored.sort((a, b) => b.score - a.score).map(({ hit }) => hit);
}

function excerptOf(text: string, pattern: RegExp): string {
  const start = text.lastIndexOf(' ', text.search(pattern) - EXCERPT_BEFORE) + 1;
  const end = text.indexOf(' ', start + EXCERPT_LENGTH);
  return `${start > 0 ? '…' : ''}${end < 0 ? text.slice(start) : `${text.slice(start, end)}…`}`;
}
