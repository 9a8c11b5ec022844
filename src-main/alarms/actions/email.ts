import { Socket } from 'node:net';
import { hostname } from 'node:os';
import { codeOf, messageOf } from '../../../src-shared/basics/errors';
import type { ActionOf } from '../../../src-shared/alarms/schema';
import { localTimeZone } from '../../../src-shared/time/time-zone';
import { certificateAdvice, trustedCertificates } from '../../network/certificates';
import { FinalFailure } from './failure';
import { headline, reportLines, type Report } from './report';

const ADVICE: Record<string, string> = {
  EAUTH: 'Check the user name and the password.',
  EENVELOPE: 'Check the addresses, and whether the server needs a user name.',
};

const MICROSOFT_REFUSAL = /\b5\.7\.(30 Basic|139|57)\b/;
const MICROSOFT_ADVICE =
  'Microsoft 365 is ending sign-in with a password for sending mail, so even the right one may be refused. Ask IT for ' +
  "the site's SMTP relay, Direct Send or a High Volume Email account, or use a Teams webhook instead.";

function adviceFor(error: unknown): string {
  if (MICROSOFT_REFUSAL.test(messageOf(error))) return MICROSOFT_ADVICE;
  return certificateAdvice(error) ?? ADVICE[codeOf(error) ?? ''] ?? 'Check the server, the port and the encryption.';
}

export async function sendEmail(
  { to, from, host, port, security, user, caFile }: ActionOf<'email'>,
  password: string | undefined,
  report: Report,
  signal: AbortSignal,
): Promise<void> {
  const { createTransport } = await import('nodemailer');
  const ca = security === 'none' ? undefined : await trustedCertificates(caFile);
  signal.throwIfAborted();
  // A socket of our own, since nodemailer has no way to cancel a send.
  const socket = new Socket({ signal }).on('error', () => undefined);
  const transport = createTransport({
    host,
    port,
    socket,
    secure: security === 'tls',
    requireTLS: security === 'starttls',
    ignoreTLS: security === 'none',
    tls: { ca },
    auth: user === undefined ? undefined : { user, pass: password },
  });
  const footer = `Sent by TC-08 Recorder on ${hostname()}. Times are in ${localTimeZone()}.`;
  const file = report.recording ? [`Recording: ${report.recording}`] : [];
  let rejected: unknown[];
  try {
    ({ rejected } = await transport.sendMail({
      from,
      to,
      subject: headline(report),
      text: [...reportLines(report), '', ...file, footer].join('\n'),
    }));
  } catch (error) {
    throw new Error(`${messageOf(error).trim().replace(/\.$/, '')}. ${adviceFor(error)}`, { cause: error });
  }
  if (rejected.length > 0)
    throw new FinalFailure(`The server refused ${rejected.join(', ')}. The others were sent it.`);
}
