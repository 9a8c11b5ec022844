import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { tempFolder } from './temp';

const { node, cli } = JSON.parse(process.env.TC08_TEST_WINDOWS!) as { node: string; cli: string };

/** How a Windows program spells the path. */
export function windowsPath(path: string) {
  return `Z:${path.replaceAll('/', '\\')}`;
}

export const WINDOWS_NODE = windowsPath(node);

/** Starts the built command on Windows' Node. It is killed when the test ends. */
export function startOnWindows(args: string[], { cwd, env }: { cwd: string; env?: Record<string, string> }) {
  // Files, since Node under Wine cannot use a Unix pipe.
  const folder = tempFolder();
  const [stdout, stderr] = [join(folder, randomUUID()), join(folder, randomUUID())];
  const stdio = [openSync(join(folder, 'stdin'), 'w+'), openSync(stdout, 'a'), openSync(stderr, 'a')];
  const child = spawn('wine', [node, windowsPath(cli), ...args], {
    cwd,
    stdio,
    env: { ...process.env, TC08_DRIVER: '', ...env },
  });
  stdio.forEach((descriptor) => closeSync(descriptor));
  const output = () => ({ stdout: readFileSync(stdout, 'utf8'), stderr: readFileSync(stderr, 'utf8') });
  const done = new Promise<ReturnType<typeof output> & { code: number | null }>((resolve) =>
    child.on('exit', (code) => resolve({ ...output(), code })),
  );
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await done;
  });
  return { child, output, done };
}
