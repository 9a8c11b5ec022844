import { spawn } from 'node:child_process';
import { onTestFinished } from 'vitest';
import { bundlePath } from '../bundle-path';

interface Options {
  cwd?: string;
  env?: Record<string, string>;
}

/** Starts the built `tc08` command. It is killed when the test ends. */
export function startTc08(args: string[], { cwd, env }: Options = {}) {
  const child = spawn(process.execPath, [bundlePath('cli.js'), ...args], {
    cwd,
    env: { ...process.env, TC08_DRIVER: '', ...env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const done = new Promise<typeof output & { code: number | null }>((resolve) =>
    child.on('close', (code) => resolve({ ...output, code })),
  );
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, output, done };
}

export function tc08(args: string[], options?: Options) {
  return startTc08(args, options).done;
}
