import { expect, test } from 'vitest';
import { tabNames } from './tab-names';

const shown = (titles: Record<string, string>) =>
  tabNames({ open: Object.keys(titles), titles }).map(({ name, detail }) => `${name}|${detail}`);

test('a tab has its title, and gains only what tells it from its like', () => {
  expect(shown({ '/r/Cure 2026-03-01 08.00.00.tc08': 'Cure', '/r/Run 2026-03-01 09.00.00.tc08': '' })).toEqual([
    'Cure|',
    'Run|2026-03-01 09.00.00',
  ]);
  expect(shown({ '/r/Cure 2026-03-01 08.00.00.tc08': 'Cure', '/r/Run 2026-03-01 09.00.00.tc08': 'Cure' })).toEqual([
    'Cure|2026-03-01 08.00.00',
    'Cure|2026-03-01 09.00.00',
  ]);
  expect(shown({ '/r/a.tc08': 'Cure', '/r/b.tc08': 'Cure' })).toEqual(['Cure|a', 'Cure|b']);
  expect(shown({ 'C:\\May\\run.tc08': '', 'C:\\June\\run.tc08': '' })).toEqual(['run|May', 'run|June']);
});
