import { expect, test, vi } from 'vitest';

// The message is a native box, which no test can see or answer in real Electron.
const electron = vi.hoisted(() => ({
  app: {
    requestSingleInstanceLock: () => true,
    whenReady: async () => undefined,
    releaseSingleInstanceLock: vi.fn(),
    exit: vi.fn(),
  },
  Menu: { setApplicationMenu: vi.fn() },
  dialog: { showErrorBox: vi.fn() },
}));
vi.mock('electron', () => electron);
vi.mock('./security', () => ({ prepareSecurity: vi.fn(), secureSession: vi.fn() }));
vi.mock('./handlers/all', () => ({}));
vi.mock('./desktop', () => ({
  Desktop: function () {
    throw new Error('The profile cannot be read');
  },
}));

test('a failure at the start is shown, and the app then exits', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => undefined);
  await import('./main');
  await expect.poll(() => electron.app.exit.mock.calls).toEqual([[1]]);
  expect(electron.dialog.showErrorBox.mock.calls[0]![1]).toContain('The profile cannot be read');
});
