import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { UsageError } from '../../../src-shared/basics/errors';
import { Refusal } from './refusal';

export const LOOPBACK = '127.0.0.1';
const SHORTEST_TOKEN = 16;

export interface FeedAddress {
  host: string;
  /** 0 takes any free port. */
  port: number;
}

/** Reads `8008`, `0.0.0.0:8008` or `[::1]:8008`. */
export function parseAddress(text: string): FeedAddress {
  const [, given = LOOPBACK, port] = /^(?:\[?(.+?)\]?:)?(\d{1,5})$/.exec(text) ?? [];
  const host = given === 'localhost' ? LOOPBACK : given;
  if (port === undefined || Number(port) > 65535 || !isIP(host)) {
    throw new UsageError(`"${text}" is not a port. Write it like 8008, or like 0.0.0.0:8008 to serve the network.`);
  }
  return { host, port: Number(port) };
}

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

export function checkToken(token: string): void {
  if (token.length >= SHORTEST_TOKEN && /^[\x21-\x7e]+$/.test(token)) return;
  throw new UsageError(`The feed's token needs at least ${SHORTEST_TOKEN} ASCII characters, and no spaces.`);
}

/** Keeps out other sites' pages, which the user's browser would otherwise let reach this computer. */
export function refuseStrangers({ headers }: IncomingMessage, boundTo: string): void {
  const { host = '', origin } = headers;
  // On the network the computer has names that we cannot know. There the token, which no browser adds, does this job.
  if (isLoopback(boundTo) && !isLoopback(host.replace(/:\d+$/, ''))) {
    throw new Refusal(403, 'The Host header must be localhost or a loopback address.');
  }
  const otherOrigin = origin !== undefined && origin.replace(/^https?:\/\//, '') !== host;
  const otherSite = String(headers['sec-fetch-site']).endsWith('-site') && headers['sec-fetch-mode'] !== 'navigate';
  if (otherOrigin || otherSite) throw new Refusal(403, 'Pages of other sites may not read this feed.');
}

export function requireToken({ headers }: IncomingMessage, url: URL, token: string): void {
  const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1] ?? url.searchParams.get('token') ?? '';
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  if (timingSafeEqual(digest(given), digest(token))) return;
  throw new Refusal(401, 'This feed needs its token. Send it as "Authorization: Bearer TOKEN".');
}
