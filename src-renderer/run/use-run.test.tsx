// @vitest-environment happy-dom
import { push, show } from '../testing/main-process';
import { act, screen } from '@testing-library/react';
import { expect, test } from 'vitest';
import { queries } from '../query';
import { useRun } from './use-run';

test('a slow answer from before a change never replaces the one after it', async () => {
  const answers: ((title: string) => void)[] = [];
  const Title = () => <p>{useRun('run.tc08').description?.info.title}</p>;
  show(
    <Title />,
    { 'run.describe': () => new Promise((done) => answers.push((title) => done({ info: { title } }))) },
    queries,
  );
  await expect.poll(() => answers.length).toBe(1);
  act(() => push('run.changed', 'run.tc08'));
  await expect.poll(() => answers.length).toBe(2);
  await act(async () => answers[1]!('New'));
  await act(async () => answers[0]!('Old'));
  expect(screen.getByRole('paragraph').textContent).toBe('New');
});
