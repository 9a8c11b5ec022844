// Takes the pictures in assets/screenshots/: the real app records the simulator's oven, with its clocks moved on.
// The report's picture needs pdftoppm.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { moveClocks } from '../../e2e/clocks';
import { expect, settingsFor, test, type App } from '../../e2e/fixture';
import { MINUTE } from '../../src-shared/time/duration';

const FOLDER = join(__dirname, '..', '..', 'assets', 'screenshots');
const CHANNELS = ['1=K:Oven', '2=K:Sample', '3=T:Reference', '4=T:Room', '7=K:Oven door'];
const TOO_HOT = { id: 'too-hot', name: 'Too hot', when: { type: 'high', channel: 'SIM00/001:1', limit: 200 } };
const IN_OVEN = ['Oven', 'Oven door'];
const CHECKS = {
  version: 1,
  name: 'Cure cycle',
  checks: [
    { kind: 'hold', name: 'Soak', channels: IN_OVEN, low: 170, high: 185, atLeast: '20min' },
    { kind: 'uniformity', channels: IN_OVEN, spread: 10, above: 170 },
    { kind: 'limit', name: 'Overshoot', max: 185 },
  ],
};

async function shootDialog(app: App, name: string): Promise<void> {
  await app.page.mouse.move(0, 0);
  await app.page
    .getByRole('dialog')
    .last()
    .screenshot({ path: join(FOLDER, `${name}.png`) });
  await app.button('Cancel').click();
}

async function shoot({ page }: App, name: string): Promise<void> {
  await page.mouse.move(0, 0);
  await page.evaluate('document.activeElement.blur()');
  // The chart draws on a canvas, which gives nothing to wait for.
  await page.waitForTimeout(2000);
  // Between runs, the bottom bar names this computer's temporary folder.
  const bar = page.getByRole('contentinfo');
  const { y, width, height } = (await bar.boundingBox())!;
  const clip = { x: 0, y: 0, width, height: y + ((await bar.innerText()).includes('tc08-e2e-') ? 0 : height) };
  await page.screenshot({ path: join(FOLDER, `${name}.png`), clip });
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

test('screenshots', async ({ launch, home }) => {
  const app = await launch({
    settings: settingsFor(CHANNELS, { intervalMs: 1000, alarms: [TOO_HOT], checks: CHECKS }),
  });
  const { page } = app;
  const edit = (name: string): Promise<void> => app.readout(name).getByRole('button').click();
  const show = (name: string): Promise<void> => page.getByRole('tab', { name }).click();
  await app.resize(1280, 760);
  await app.theme('Light');
  await expect(app.readout('Oven')).toContainText('°C');

  await app.button('Add or change probes').click();
  await expect(page.getByRole('row', { name: /^Use input 1/ })).toContainText('°C');
  await shootDialog(app, 'wizard');
  await edit('Oven');
  await app.button('Add alarm…').click();
  await page.getByLabel('Limit', { exact: true }).fill('250');
  await shootDialog(app, 'alarm');
  await app.button('Cancel').click();
  await edit('Reference');
  await app.button('Ice bath…').click();
  await expect(app.button('This probe is at 0 °C now')).toBeEnabled();
  await shootDialog(app, 'calibration');
  await app.button('Cancel').click();

  await page.getByLabel('Title of the next run').fill('Cure A-17');
  await app.record();
  await skip(app, 9);
  await note(app, 'At temperature');
  await skip(app, 21);
  await note(app, 'Heater off');
  await skip(app, 15);
  await app.button('Dismiss').click();
  await shoot(app, 'main');
  await edit('Oven');
  await page.getByLabel('Sensor').selectOption('T');
  await shootDialog(app, 'channel');

  await app.button('Stop').click();
  await app.button('Stop recording').click();
  await expect(app.button('Pass')).toBeVisible();
  await app.button('Dismiss').click();
  await app.button('Cursors').click();
  await shoot(app, 'cursors');
  await app.button('Cursors').click();
  await show('Checks');
  await shoot(app, 'checks');
  await app.theme('Dark');
  await show('Statistics');
  await shoot(app, 'statistics');
  await app.theme('Light');

  await app.button('Export').click();
  await page.getByRole('radio', { name: /^Excel/ }).check();
  await page.waitForTimeout(2000);
  await shootDialog(app, 'export');

  const pdf = join(home, 'report.pdf');
  await app.button('Report').click();
  await page.getByLabel('Company').fill('Acme Composites');
  await page.getByLabel('Open it afterwards').uncheck();
  await app.answerDialogs({ path: pdf });
  await app.button('Save as…').click();
  await expect(page.getByText('Exported the report')).toBeVisible();
  execFileSync('pdftoppm', ['-r', '80', '-png', '-singlefile', pdf, join(FOLDER, 'report')]);
});
