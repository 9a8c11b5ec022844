import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type App } from './fixture';

/** The rows of a CSV file that has no quoted cells. */
export function readCsv(path: string) {
  return readFileSync(path, 'utf8')
    .trimEnd()
    .split('\r\n')
    .map((line) => line.split(','));
}

/** Exports the run in front as CSV, and returns its rows. */
export async function exportCsv(app: App, name = 'run.csv') {
  const path = join(app.home, name);
  await app.answerDialogs({ path });
  await app.button('Export').click();
  const dialog = app.page.getByRole('dialog', { name: 'Export', exact: true });
  await dialog.getByRole('radio', { name: 'CSV', exact: true }).check();
  await dialog.getByLabel('Separator').selectOption('comma');
  await dialog.getByLabel('Decimal mark').selectOption('point');
  await app.button('Save as…').click();
  await expect(app.page.getByText(`to ${name}`)).toBeVisible();
  return readCsv(path);
}
