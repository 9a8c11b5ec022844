// Takes the pictures in assets/screenshots/: the real app records the simulator's oven, with its clocks moved on.
import { join } from 'node:path';
import { moveClocks } from '../../e2e/clocks';
import { expect, settingsFor, test, type App } from '../../e2e/fixture';
import { MINUTE } from '../../src-shared/time/duration';

const FOLDER = join(__dirname, '..', '..', 'assets', 'screenshots');
const CHANNELS = [
  '1=K:Oven',
  '2=K:Sample',
  '3=T:Ice bath',
  '4=T:Room',
  '5=T:Freezer',
  '6=T:Water bath',
  '7=K:Oven door',
];
const TOO_HOT = { id: 'too-hot', name: 'Too hot', when: { type: 'high', channel: 'SIM00/001:1', limit: 200 } };

async function shoot({ page }: App, name: string): Promise<void> {
  await page.mouse.move(0, 0);
  await page.evaluate('document.activeElement.blur()');
  // The chart draws on a canvas, which gives nothing to wait for.
  await page.waitForTimeout(2000);
  await expect(page.locator('body')).not.toContainText(/tc08-e2e-/);
  await page.screenshot({ path: join(FOLDER, `${name}.png`) });
}

/** Lets time pass in steps that the driver's buffer covers, so that no scan is lost. */
async function skip(app: App, minutes: number): Promise<void> {
  const scans = async (): Promise<number> =>
    Number(
      (
        await app.page
          .getByText(/^[\d,]+ scans?$/)
          .first()
          .innerText()
      ).replace(/\D/g, ''),
    );
  for (let left = minutes; left > 0; left -= 5) {
    const step = Math.min(left, 5);
    const before = await scans();
    await moveClocks(app, step * MINUTE);
    await expect.poll(scans, { intervals: [100] }).toBeGreaterThanOrEqual(before + step * 60);
  }
}

async function note(app: App, text: string): Promise<void> {
  await app.page.keyboard.press('F2');
  await app.page.keyboard.type(text);
  await app.page.keyboard.press('Enter');
  await expect(app.page.getByRole('dialog')).toHaveCount(0);
}

test('screenshots', async ({ launch }) => {
  const app = await launch({ settings: settingsFor(CHANNELS, { intervalMs: 1000, alarms: [TOO_HOT] }) });
  const { page } = app;
  await app.resize(1280, 760);
  await app.theme('Light');
  await expect(app.readout('Oven')).toContainText('°C');

  await app.button('Add or change probes').click();
  await page.getByRole('dialog').screenshot({ path: join(FOLDER, 'wizard.png') });
  await app.button('Cancel').click();

  await page.getByLabel('Title of the next run').fill('Cure test, sample A-17');
  await app.record();
  await skip(app, 30);
  await note(app, 'Heater off');
  await skip(app, 29);
  await note(app, 'Second batch in');
  await skip(app, 24);
  await shoot(app, 'main');
  await app.theme('Dark');
  await shoot(app, 'dark');
  await app.theme('Light');

  await app.readout('Oven').getByRole('button').click();
  await page.getByLabel('Sensor').selectOption('T');
  await page.getByRole('dialog').screenshot({ path: join(FOLDER, 'channel.png') });
  await app.button('Cancel').click();

  await page.getByRole('tab', { name: 'Statistics' }).click();
  await shoot(app, 'statistics');
});
