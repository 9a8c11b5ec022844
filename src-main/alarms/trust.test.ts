import { expect, test } from 'vitest';
import type { ActionOf } from '../../src-shared/alarms/schema';
import { Trust } from './trust';

const MAIL: ActionOf<'email'> = {
  id: 'mail',
  type: 'email',
  to: ['kim@example.org'],
  from: 'lab@example.org',
  host: 'smtp.example.org',
  port: 587,
  security: 'starttls',
  user: 'lab',
};

function computer(hasStore: boolean) {
  const disk = { allowed: [] as string[], sealed: {} as Record<string, string> };
  const start = () =>
    new Trust(
      { get: () => disk.allowed, set: (value) => (disk.allowed = value) },
      { get: () => disk.sealed, set: (value) => (disk.sealed = value) },
      { available: () => hasStore, seal: btoa, open: atob },
    );
  return { disk, start };
}

test('consent lasts, and covers exactly the action that was seen', () => {
  const { start } = computer(true);
  start().allow([MAIL, { id: 'run', type: 'program', path: '/bin/relay', args: ['off'] }]);
  expect(start().isAllowed(Object.fromEntries(Object.entries(MAIL).reverse()) as typeof MAIL)).toBe(true);
  expect(start().isAllowed({ ...MAIL, to: [...MAIL.to, 'else@example.org'] })).toBe(false);
  expect(start().isAllowed({ id: 'run', type: 'program', path: '/bin/relay', args: ['on'] })).toBe(false);
});

test.each([{ host: 'smtp.example.net' }, { port: 25 }, { security: 'none' as const }, { user: 'kim' }])(
  'a stored password is not found for %j',
  (change) => {
    const { start, disk } = computer(true);
    start().keep(MAIL, 'hunter2');
    expect(JSON.stringify(disk)).not.toContain('hunter2');
    expect([start().secretOf(MAIL), start().secretOf({ ...MAIL, ...change })]).toEqual(['hunter2', undefined]);
  },
);

test('with no store, a password is kept in memory alone', () => {
  const { start, disk } = computer(false);
  const trust = start();
  trust.keep(MAIL, 'hunter2');
  expect([trust.secretOf(MAIL), start().secretOf(MAIL), disk.sealed]).toEqual(['hunter2', undefined, {}]);
});
