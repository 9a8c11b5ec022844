import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { codeOf, messageOf } from '../../../src-shared/basics/errors';
import type { ActionOf } from '../../../src-shared/alarms/schema';
import { FinalFailure } from './failure';
import { leadingChange, type Report } from './report';

const KEPT_OUTPUT = 300;

const START_PROBLEMS: Record<string, string> = {
  ENOENT: 'was not found. Give its full path, and its arguments separately.',
  EACCES: 'may not be run. Make it executable.',
};

/** The alarm goes in the environment, never in the arguments, so that its name cannot become a command. */
export function runProgram({ path, args }: ActionOf<'program'>, report: Report, signal: AbortSignal): Promise<void> {
  if (/\.(bat|cmd)$/i.test(path))
    throw new FinalFailure('A batch file needs a shell. Run cmd.exe with the arguments /c and the file.');
  const { name, severity, state, message, time } = leadingChange(report);
  const inherited = Object.entries(process.env).filter(([key]) => !/^TC08_(.*PASSWORD|SECRET_)/i.test(key));
  const env = {
    ...Object.fromEntries(inherited),
    TC08_ALARM_NAME: name.replaceAll('\0', ''),
    TC08_ALARM_SEVERITY: severity,
    TC08_ALARM_STATE: state,
    TC08_ALARM_MESSAGE: message.replaceAll('\0', ''),
    TC08_ALARM_TIME: new Date(time).toISOString(),
    TC08_ALARM_SIMULATED: String(report.simulated),
  };
  return new Promise((resolve, reject) => {
    const child = spawn(path, args, { env, signal, killSignal: 'SIGKILL', stdio: ['ignore', 'ignore', 'pipe'] });
    let output = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => (output = (output + text).slice(-KEPT_OUTPUT)));
    child.on('error', (error) =>
      reject(new Error(`${path} ${START_PROBLEMS[codeOf(error) ?? ''] ?? `did not run (${messageOf(error)}).`}`)),
    );
    child.on('exit', (code) => {
      // Something that it started may hold the pipe open for much longer.
      (child.stderr as Socket).unref();
      if (code === 0) resolve();
    });
    child.on('close', (code, killedBy) =>
      reject(new Error(`${path} ended with ${killedBy ?? `exit code ${code}`}. ${output.trim()}`.trim())),
    );
  });
}
