import { basename, join } from 'node:path';
import { clipboard, ClipboardItem, dialog, nativeImage, shell, type NativeImage } from 'electron';
import { packEnvelopes } from '../../../src-shared/chart/envelopes';
import { LIVE } from '../../../src-shared/ipc/names';
import { unusedPath, writeFileAtomically } from '../../files';
import { readNearest } from '../../recording/nearest';
import { readPairs } from '../../recording/pairs';
import { readRecording } from '../../recording/reader';
import type { ScanSource } from '../../recording/scan-source';
import { readTraces } from '../../recording/traces';
import type { Feature } from '../desktop';

async function copyPicture(png: Uint8Array): Promise<void> {
  // Electron 33, the fallback, has only `writeImage`; current releases have only `ClipboardItem`.
  const { writeImage } = clipboard as { writeImage?(image: NativeImage): void };
  if (writeImage) return writeImage.call(clipboard, nativeImage.createFromBuffer(Buffer.from(png)));
  await clipboard.write([new ClipboardItem({ 'image/png': new Blob([Buffer.from(png)], { type: 'image/png' }) })]);
}

/** What the charts draw, and their pictures. */
export const chart: Feature = ({ session, runs, ipc, windows, folder, notices }) => {
  const earlier = new Set<string>();
  const read = <Result>(run: string, use: (source: ScanSource) => Result): Result =>
    earlier.has(run) ? readRecording(run, use) : runs.read(run, use);

  ipc.handle('chart.info', (run) => read(run, (source) => source.info));
  ipc.handle('chart.traces', ({ run, ...query }) => read(run, (source) => packEnvelopes(readTraces(source, query))));
  ipc.handle('chart.nearest', ({ run, time, channels }) => read(run, (source) => readNearest(source, time, channels)));
  ipc.handle('chart.pairs', ({ run, ...query }) => read(run, (source) => readPairs(source, query)));

  async function pickRecording(): Promise<string | undefined> {
    const { filePaths } = await dialog.showOpenDialog(windows.main, {
      title: 'Compare with an earlier run',
      defaultPath: folder.get(),
      filters: [{ name: 'TC-08 recordings', extensions: ['tc08'] }],
      properties: ['openFile'],
    });
    return filePaths[0];
  }

  ipc.handle('chart.choose-earlier', async (run) => {
    const path = run ? runs.pathOf(run) : await pickRecording();
    if (!path) return null;
    readRecording(path, (reader) => reader.info);
    earlier.add(path);
    return path;
  });

  ipc.handle('chart.copy-picture', copyPicture);
  ipc.handle('chart.save-picture', async ({ run, png }) => {
    const source = run === LIVE && !session.recording ? join(folder.get(), 'Chart') : runs.pathOf(run);
    const { filePath } = await dialog.showSaveDialog(windows.main, {
      defaultPath: unusedPath(source.replace(/(\.tc08)?$/i, '.png')),
      filters: [{ name: 'PNG picture', extensions: ['png'] }],
      properties: ['showOverwriteConfirmation'],
    });
    if (!filePath) return;
    // A picture never takes the place of a file of another kind, such as the recording.
    const path = /\.png$/i.test(filePath) ? filePath : unusedPath(`${filePath}.png`);
    writeFileAtomically(path, png);
    notices.show({
      id: 'chart-picture',
      level: 'info',
      text: `Saved the chart as ${basename(path)}.`,
      actions: [{ label: 'Show in folder', run: () => shell.showItemInFolder(path) }],
    });
  });
};
