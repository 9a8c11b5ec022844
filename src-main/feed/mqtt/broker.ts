import { hostname } from 'node:os';
import { UsageError } from '../../../src-shared/basics/errors';
import { readCertificates } from '../../network/certificates';

const PORTS: Record<string, number> = { 'mqtt:': 1883, 'mqtts:': 8883 };
const LONGEST_TOPIC = 200;

export interface Broker {
  protocol: 'mqtt' | 'mqtts';
  host: string;
  port: number;
  /** What every topic begins with. */
  topic: string;
  /** The broker and the topic, without credentials: safe to show. */
  name: string;
  username?: string;
  password?: string;
  /** Certificates to trust, as PEM. Absent: the system's. */
  ca?: string;
}

/** Reads `mqtts://user@host:port/topic`. No error repeats the text, which may hold a password. */
export function parseBroker(text: string): Broker {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const wrong = new UsageError('Write the MQTT address like mqtt://broker, or mqtts://user@broker:8883/lab/oven.');
  if (!url?.hostname || !PORTS[url.protocol] || url.port === '0') throw wrong;
  const decoded = (part: string): string => {
    try {
      return decodeURIComponent(part);
    } catch {
      throw wrong;
    }
  };
  const topic = decoded(url.pathname).replace(/^\/+|\/+$/g, '') || `tc08/${hostname().replace(/[^\w.-]/g, '-')}`;
  if (/[?#]/.test(text) || /^\$|[+#\p{Cc}]/u.test(topic) || topic.length > LONGEST_TOPIC) {
    throw new UsageError(
      `The topic in the MQTT address may have up to ${LONGEST_TOPIC} characters, no + # or ?, and no $ in front.`,
    );
  }
  const port = Number(url.port) || PORTS[url.protocol]!;
  return {
    protocol: url.protocol === 'mqtts:' ? 'mqtts' : 'mqtt',
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port,
    topic,
    name: `${url.protocol}//${url.hostname}:${port}/${topic}`,
    username: decoded(url.username) || undefined,
    password: decoded(url.password) || undefined,
  };
}

/** Adds what is kept apart from the address. */
export function withCredentials(
  broker: Broker,
  given: { username?: string; password?: string; caFile?: string },
): Broker {
  const username = broker.username ?? (given.username || undefined);
  const password = broker.password ?? (given.password || undefined);
  if (password && !username) throw new UsageError('The MQTT password needs a user name to go with it.');
  if (given.caFile && broker.protocol !== 'mqtts')
    throw new UsageError('A CA certificate is given, but the MQTT address is not encrypted. Begin it with mqtts://.');
  return { ...broker, username, password, ca: given.caFile ? readCertificates(given.caFile) : undefined };
}
