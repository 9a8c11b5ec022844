import { join } from 'node:path';
import type { Locator } from 'playwright/test';
import { readAll } from '../src-main/testing/recordings';
import { readFileSync } from 'node:fs';
import { expect, test } from './fixture';

const MOST_TABS = 60;

/** Presses Tab until the control has the focus, and checks that the focus shows. */
async function tabTo(control: Locator) {
  await expect(control).toBeEnabled();
  for (let presses = 0; presses < MOST_TABS; presses++) {
    if (await control.evaluate((element) => element === document.activeElement)) break;
    await control.page().keyboard.press('Tab');
  }
  await expect(control).toBeFocused();
  await expect(control).toHaveCSS('outline-style', 'solid');
}

test('from first start to an exported file with no mouse', async ({ launch, home }) => {
  const app = await launch();
  const { page } = app;
  const { keyboard } = page;
  async function press(name: string) {
    await tabTo(app.button(name));
    await keyboard.press('Enter');
  }

  await press('Use the simulator');
  await press('Next');

  await expect(page.getByLabel('Use input 1')).toBeFocused();
  await tabTo(page.getByLabel('Name of input 3'));
  await keyboard.type('Ice bath');
  await tabTo(page.getByLabel('Sampling interval'));
  await keyboard.press('ControlOrMeta+a');
  await keyboard.type('0,5');
  await press('OK');
  await expect(app.readout('Ice bath')).toContainText('°C');

  await press('Record');
  await expect(app.button('Stop')).toBeVisible();
  await keyboard.type('stray keys \n');
  const [path] = app.recordings();
  await expect.poll(() => readAll(path!).channels['Ice bath']!.times.length).toBeGreaterThan(2);
  await keyboard.press('F2');
  await keyboard.type('sample in\n');
  await expect(app.button(/^Note · .*: sample in$/)).toBeVisible();
  await press('Stop');
  await press('Stop recording');
  await expect(app.button(/^Close Simulated run/)).toBeVisible();

  await tabTo(page.getByRole('tab', { name: 'Chart' }));
  await keyboard.press('ArrowRight');
  await expect(page.getByRole('grid')).toContainText('Ice bath');

  await app.answerDialogs({ path: join(home, 'run.csv') });
  await press('Export');
  await tabTo(page.getByRole('dialog').getByRole('radio', { checked: true }).first());
  const csv = page.getByRole('radio', { name: 'CSV', exact: true });
  await expect(async () => {
    await keyboard.press('ArrowRight');
    expect(await csv.isChecked()).toBe(true);
  }).toPass({ intervals: [0] });
  await press('Save as…');
  await expect(page.getByText('to run.csv')).toBeVisible();
  expect(readFileSync(join(home, 'run.csv'), 'utf8')).toContain('Ice bath (°C)');
  expect(readAll(path!).info.streams[0]!.intervalMs).toBe(500);
});
