import { expect, test } from 'vitest';
import type { ActionOf } from '../../src-shared/alarms/schema';
import { Secrets } from '../secrets';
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
      new Secrets(
        { get: () => disk.sealed, set: (value) => (disk.sealed = value) },
        { available: async () => hasStore, seal: async (text) => btoa(text), open: async (text) => atob(text) },
      ),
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
  async (change) => {
    const { start, disk } = computer(true);
    await start().keep(MAIL, 'hunter2');
    const next = start();
    await next.unlock();
    expect(JSON.stringify(disk)).not.toContain('hunter2');
    expect([next.secretOf(MAIL), next.secretOf({ ...MAIL, ...change })]).toEqual(['hunter2', undefined]);
  },
);

test('with no store, a password is kept in memory alone', async () => {
  const { start, disk } = computer(false);
  const trust = start();
  await trust.keep(MAIL, 'hunter2');
  expect([trust.secretOf(MAIL), start().secretOf(MAIL), disk.sealed]).toEqual(['hunter2', undefined, {}]);
});
