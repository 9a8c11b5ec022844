import { join } from 'node:path';
import { makeRecording } from '../src-main/testing/recordings';
import { expectAccessible } from './accessible';
import { expect, settingsFor, test } from './fixture';

test('a rough answer is marked, is not copied, and gives way to the exact one', async ({ launch, home }) => {
  const times = Array.from({ length: 200_001 }, (_, scan) => scan * 1000);
  // The sample misses the one scan at 150 °C.
  const channels = { Oven: times.map((_, scan) => (scan === 700 ? 150 : 30)), Room: times.map(() => 20) };
  const app = await launch({
    settings: settingsFor(['1=K']),
    args: [makeRecording(join(home, 'long.tc08'), [{ times, channels }])],
  });
  const { page } = app;
  // Holds the exact answers back, as a long run would.
  await app.electron.evaluate(({ ipcMain }) => {
    const handlers: Map<string, Function> = (ipcMain as any)._invokeHandlers;
    for (const [channel, answer] of handlers)
      handlers.set(channel, async (event: unknown, name: string, args: any) => {
        const isExact =
          name === 'statistics.spread' ||
          (name === 'statistics.compute' && args.band) ||
          (name === 'chart.pairs' && !args.rough);
        while (isExact && !(globalThis as any).released) await new Promise((later) => setTimeout(later, 20));
        return answer(event, name, args);
      });
  });
  await app.button('Close long').waitFor();
  await page.getByRole('tab', { name: /^XY/ }).click();
  await expect(page.getByText('Rough: only a sample so far')).toBeVisible();
  await page.getByRole('tab', { name: 'Statistics' }).click();
  const spread = page.locator('.highlights > div').filter({ hasText: 'Greatest spread' });
  const oven = page.getByRole('row', { name: /^Oven/ });
  await page.getByLabel('High limit').pressSequentially('100');
  await expect(spread).toContainText('at least 10.00 °C');
  await expect(oven).toContainText('about 100 %a little');
  await expect(page.getByRole('row', { name: /^Room/ })).toContainText('none');
  await expect(app.button('Copy')).toBeDisabled();
  await expectAccessible(page);

  await app.electron.evaluate(() => ((globalThis as any).released = true));
  await expect(spread).toContainText('spread130.00 °C');
  await expect(oven).toContainText('00:00:01< 0.1 %');
  await expect(page.getByText('rough')).toHaveCount(0);
  await page.getByRole('tab', { name: /^XY/ }).click();
  await expect(page.getByText('200,001 pairs of readings')).toBeVisible();
});
