// Renders assets/icon.svg at every size that the packages use. It needs Chromium: see docs/maintainers/packaging.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright';
import { root } from './lib/run.mjs';

const assets = join(root, 'assets');
const browser = await chromium.launch({ executablePath: process.argv[2] ?? '/usr/bin/chromium' });
const page = await browser.newPage();
await page.setContent(`<body style="margin: 0">${readFileSync(join(assets, 'icon.svg'), 'utf8')}`);
for (const size of [16, 32, 48, 128, 256, 512, 1024]) {
  await page.setViewportSize({ width: size, height: size });
  const path = size === 1024 ? join(assets, 'icon.png') : join(assets, 'icons', `${size}x${size}.png`);
  await page.screenshot({ path, omitBackground: true });
}
await browser.close();
