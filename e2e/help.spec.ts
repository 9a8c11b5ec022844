import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CONTENTS, folderOf } from '../src-renderer/help/contents';
import { expectAccessible } from './accessible';
import { expect, settingsFor, test } from './fixture';
import { windowOpenedBy } from './windows';

test('the manual opens over the wizard and from the first screen, and its links and search work', async ({
  launch,
}) => {
  const app = await launch();
  const help = await windowOpenedBy(app, () => app.menu('Help', 'Manual'));
  const title = help.getByRole('heading', { level: 1 });
  const article = help.getByRole('main');
  await expect(title).toHaveText('Getting started');
  await expect(article.getByRole('img')).toHaveCount(2);
  await expectAccessible(help);

  await article.getByRole('link', { name: 'type', exact: true }).click();
  await expect(help.getByRole('heading', { name: 'Choosing a type' })).toBeInViewport();
  await expect(title).not.toBeInViewport();
  await help.keyboard.press('Alt+ArrowLeft');
  await expect(title).toHaveText('Getting started');

  await help.keyboard.press('ControlOrMeta+f');
  await help.keyboard.type('zebra');
  await expect(help.getByRole('status')).toContainText('Nothing found');
  await help.getByRole('searchbox').fill('fw_fail');
  await help.keyboard.press('Enter');
  await expect(help.getByRole('heading', { name: 'Driver error codes' })).toBeInViewport();
  await expect(help.getByRole('row', { name: /^8 FW_FAIL/ })).toContainText('powered hub');
  await help.emulateMedia({ colorScheme: 'dark' });
  await expectAccessible(help);

  await app.button('Cancel').click();
  await app.button(/Getting started/).click();
  await expect(title).toHaveText('Getting started');
  expect(app.electron.windows()).toHaveLength(2);
});

test('every page shows during a recording, and no link leaves the manual', async ({ launch }) => {
  const app = await launch({ settings: settingsFor(['1=K:Oven']) });
  await app.record();
  const help = await windowOpenedBy(app, () => app.menu('Help', 'Manual'));
  const names = Object.values(CONTENTS).flat();
  for (const name of names) {
    const markdown = readFileSync(join(__dirname, '..', 'docs', folderOf(name), `${name}.md`), 'utf8');
    const [, title] = /^# (.*)/.exec(markdown)!;
    await help.getByRole('navigation').locator(`a[href="#${name}"]`).dispatchEvent('click');
    await expect(help.getByRole('heading', { level: 1 })).toHaveText(title!.replaceAll('`', ''));
    const pictures = help.getByRole('main').getByRole('img');
    await expect(pictures).toHaveCount(markdown.split('![').length - 1);
    for (const picture of await pictures.all()) await expect(picture).not.toHaveJSProperty('naturalWidth', 0);
    const { links, prose } = await help.getByRole('main').evaluate((main) => ({
      links: [...main.querySelectorAll('a')].map((link) => link.getAttribute('href')!),
      prose: [...main.querySelectorAll('p')].map((paragraph) => paragraph.textContent).join(),
    }));
    for (const link of links) expect(names).toContain(/^#([^/]+)/.exec(link)?.[1]);
    expect(prose).not.toMatch(/\*\*|\]\(|&\w+;/);
  }
  await Promise.all([help.waitForEvent('close'), help.getByRole('main').dispatchEvent('keydown', { key: 'Escape' })]);
  await expect(app.button('Stop')).toBeVisible();
});

test('About gives the version and the legal facts, and Licences the notices', async ({ launch }) => {
  test.skip(process.platform === 'darwin', 'macOS draws its own About box.');
  const app = await launch();
  const shown = await app.electron.evaluateHandle(({ dialog }) => {
    const texts: string[] = [];
    dialog.showMessageBox = (async (_window: unknown, box: any) => texts.push(box.message, box.detail)) as any;
    return texts;
  });
  await app.menu('Help', 'About TC-08 Recorder');
  const { version } = JSON.parse(readFileSync(join(__dirname, '..', 'package.json'), 'utf8'));
  expect(await shown.jsonValue()).toEqual([
    `TC-08 Recorder ${version}`,
    expect.stringMatching(/MIT.*not affiliated.*Pico Technology.*Omega/s),
  ]);
  const licences = await windowOpenedBy(app, () => app.menu('Help', 'Licences'));
  await expect(licences.locator('body')).toContainText('Permission is hereby granted');
});

test('F1 opens the manual, and haste brings no error', async ({ launch }) => {
  test.skip(process.platform === 'darwin', 'macOS gives its menus real key presses only.');
  const app = await launch();
  await app.electron.evaluate(async ({ BrowserWindow, Menu }) => {
    const { items } = Menu.getApplicationMenu()!.items.at(-1)!.submenu!;
    items[1]!.click();
    items[2]!.click();
    const help = BrowserWindow.getAllWindows().find(({ id }) => id !== 1)!;
    await new Promise<void>((resolve) => help.once('closed', () => resolve()).close());
  });
  // With no window manager the focus comes back late, and a key pressed before that goes nowhere.
  const titlesAfterF1 = () =>
    app.electron.evaluate(({ BrowserWindow }) => {
      const main = BrowserWindow.fromId(1)!;
      main.focus();
      main.webContents.sendInputEvent({ type: 'keyDown', keyCode: 'F1' });
      return BrowserWindow.getAllWindows().map((each) => each.getTitle());
    });
  await expect.poll(titlesAfterF1).toContain('TC-08 Recorder Help');
  await expect(app.page.locator('.message-list')).toBeEmpty();
});
