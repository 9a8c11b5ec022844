import { expect, test } from 'vitest';
import { parsePage } from './markdown';
import { search } from './search';

const pages = [
  parsePage(
    'oven',
    '# Oven\n\nA **device** with no ice.\n\n## Codes\n\n| Code | Name |\n| - | - |\n| 8 | `FW_FAIL` |\n| 18 | Other |',
  ),
  parsePage('bath', '# Bath\n\nFor a device.\n\n## Ice, °C & `tc08`\n\n- Stir it\n\n## Notes\n\n## Notes'),
];
const found = (query: string) => search(pages, query).map(({ page, section }) => `${page.name}#${section.anchor}`);

test('headings get the anchors that GitHub gives them', () => {
  expect(pages[1]!.sections.map(({ anchor }) => anchor)).toEqual(['bath', 'ice-c--tc08', 'notes', 'notes-1']);
});

test('a search wants the start of every word, and puts headings first', () => {
  expect(found('ICE')).toEqual(['bath#ice-c--tc08', 'oven#oven']);
  expect(found('ice sti')).toEqual(['bath#ice-c--tc08']);
  expect(found('fw_fail')).toEqual(['oven#codes']);
  expect(found('code 8')).toEqual(['oven#codes']);
  expect(search(pages, 'no ice')[0]!.excerpt).toBe('A device with no ice.');
});

test.each(['', '  ', '(', '.*', '\\', 'zebra'])('%j finds nothing', (query) => {
  expect(found(query)).toEqual([]);
});
