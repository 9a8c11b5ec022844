// @vitest-environment happy-dom
import { show } from '../testing/main-process';
import { screen } from '@testing-library/react';
import { useState } from 'react';
import { expect, test } from 'vitest';
import { newUnit } from '../../src-shared/run/channels';
import { ChannelsStep } from './ChannelsStep';
import { NEW_DRAFT, type Draft } from './draft';

function open() {
  const seen: Draft[] = [];
  function Step() {
    const [draft, setDraft] = useState<Draft>({ ...NEW_DRAFT, temperatureUnit: 'F', units: { A: newUnit(50) } });
    seen.push(draft);
    return <ChannelsStep draft={draft} onChange={(change) => setDraft({ ...draft, ...change })} />;
  }
  const user = show(<Step />, { 'setup.sample': () => ({ 5: { state: 'ok', value: 100 } }) });
  return { user, channels: () => seen.at(-1)!.units.A!.channels };
}

test('a tick, or a name alone, turns an input on as type K', async () => {
  const { user, channels } = open();
  await user.click(screen.getByLabelText('Use input 1'));
  await user.type(screen.getByLabelText('Name of input 2'), 'Channel 2 top');
  await user.click(screen.getByRole('button', { name: 'Edit Channel 3' }));
  await user.clear(screen.getByLabelText('Name'));
  await user.type(screen.getByLabelText('Name'), 'Door{Enter}');
  expect(channels()).toMatchObject({
    1: { type: 'K', name: 'Channel 1' },
    2: { type: 'K', name: 'Channel 2 top' },
    3: { type: 'K', name: 'Door' },
  });
});

test('an input that is turned off and on again keeps its name and type', async () => {
  const { user, channels } = open();
  await user.type(screen.getByLabelText('Name of input 1'), 'Oven');
  await user.selectOptions(screen.getByLabelText('Type of input 1'), 'T');
  await user.click(screen.getByLabelText('Use input 1'));
  expect(channels()).toEqual({});
  await user.click(screen.getByLabelText('Use input 1'));
  expect(channels()).toMatchObject({ 1: { type: 'T', name: 'Oven' } });
});

test('an input that is off shows what it reads', async () => {
  open();
  expect((await screen.findByText('212.0 °F')).closest('tr')!.contains(screen.getByLabelText('Use input 5'))).toBe(
    true,
  );
});
