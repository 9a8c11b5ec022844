import { hostname } from 'node:os';
import { messageOf } from '../../../src-shared/basics/errors';
import { headline, leadingChange, type Report } from './report';
import type { AlarmChange } from '../change';

/** Node's own client turns a user name in the address into basic authentication, and follows no redirect. */
export async function callWebhook(address: string, report: Report, signal: AbortSignal): Promise<void> {
  const url = new URL(address);
  const { request } = url.protocol === 'https:' ? await import('node:https') : await import('node:http');
  const published = ({ time, ...change }: AlarmChange): object => ({ ...change, time: new Date(time).toISOString() });
  const body = JSON.stringify({
    // Chat services read <…> as a mention or a link.
    text: headline(report).replaceAll('<', '＜'),
    ...published(leadingChange(report)),
    ...report,
    changes: report.changes.map(published),
    computer: hostname(),
  });
  const status = await new Promise<number>((resolve, reject) => {
    const headers = { 'Content-Type': 'application/json' };
    request(url, { method: 'POST', headers, signal, agent: false }, (response) => {
      resolve(response.statusCode!);
      response.destroy();
    })
      .on('error', (error) => {
        const cause = messageOf(error instanceof AggregateError ? error.errors[0] : error).trim();
        reject(new Error(`${url.host} could not be reached (${cause}). Check the address and the network.`));
      })
      .end(body);
  });
  if (status < 300) return;
  const advice = status < 400 ? 'Redirects are not followed: give the final address.' : 'Check the address.';
  throw new Error(`${url.host} answered with status ${status}.${status < 500 ? ` ${advice}` : ''}`);
}
