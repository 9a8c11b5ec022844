import { createHash } from 'node:crypto';
import { Socket } from 'node:net';
import { hostname } from 'node:os';
import type { MqttClient } from 'mqtt';
import { codeOf, messageOf } from '../../../src-shared/basics/errors';
import { systemCertificates } from '../../network/certificates';
import type { Broker } from './broker';

const CONNECT_MS = 10_000;
const KEEPALIVE_S = 15;
const MOST_IN_FLIGHT = 20;
// MQTT 3.1.1 has no way to announce a limit. This is HiveMQ's default.
const UNANNOUNCED_IN_FLIGHT = 10;

const BAD_LOGIN = 'the broker refused the user name or password, or this user may not publish to the topic';
const UNTRUSTED = "the broker's certificate is not trusted. Give the certificate of the authority (CA) that signed it";
const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing answers at that address. Check that the broker is running',
  ECONNRESET: 'the broker closed the connection. Check the port, and whether it needs mqtts://',
  ENOTFOUND: 'no computer has that name',
  EAI_AGAIN: 'the name cannot be looked up. Check the network',
  EHOSTUNREACH: 'the broker cannot be reached. Check the network',
  ENETUNREACH: 'the network is down',
  SELF_SIGNED_CERT_IN_CHAIN: UNTRUSTED,
  DEPTH_ZERO_SELF_SIGNED_CERT: UNTRUSTED,
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: UNTRUSTED,
  UNABLE_TO_GET_ISSUER_CERT_LOCALLY: UNTRUSTED,
  ERR_TLS_CERT_ALTNAME_INVALID: "the broker's certificate is for another name",
  ...Object.fromEntries([4, 5, 134, 135].map((reason) => [reason, BAD_LOGIN])),
};

export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error) ?? ''] ?? messageOf(error).replace(/\.$/, '');
}

/** One connection to the broker. It never reconnects or queues: what was not acknowledged is read from the backlog again. */
export class Connection {
  private readonly losing = new AbortController();
  /** Aborts, with the cause, when the connection has ended. */
  readonly lost = this.losing.signal;
  private readonly pending = new Set<(error: unknown) => void>();

  private constructor(
    private readonly client: MqttClient,
    private readonly topic: string,
    stop: AbortSignal,
  ) {
    const lose = (cause: unknown): void => {
      if (this.lost.aborted) return;
      this.losing.abort(cause);
      stop.removeEventListener('abort', lose);
      for (const reject of this.pending) reject(cause);
      client.end(true);
    };
    stop.addEventListener('abort', lose);
    client.on('error', lose).on('close', () => lose(new Error('the connection was closed')));
    if (client.stream instanceof Socket) client.stream.setNoDelay();
  }

  /** Prefers MQTT 5, in which a broker says when it refuses a message; in 3.1.1 it drops it in silence. */
  static async open(broker: Broker, stop: AbortSignal): Promise<Connection> {
    try {
      return await Connection.speaking(5, broker, stop);
    } catch (error) {
      if (stop.aborted || CAUSES[codeOf(error) ?? '']) throw error;
      return Connection.speaking(4, broker, stop);
    }
  }

  private static async speaking(protocolVersion: 4 | 5, broker: Broker, stop: AbortSignal): Promise<Connection> {
    const { connect } = await import('mqtt');
    const ca = broker.ca ?? (broker.protocol === 'mqtts' ? await systemCertificates() : undefined);
    stop.throwIfAborted();
    const { name, topic, ...address } = broker;
    const client = connect({
      ...address,
      ca,
      protocolVersion,
      // Always the same, so that the broker drops a dead connection at once rather than announcing `offline` later.
      clientId: `tc08${createHash('sha256').update(`${hostname()} ${name}`).digest('hex').slice(0, 16)}`,
      will: { topic: `${topic}/state`, payload: Buffer.from('offline'), qos: 1, retain: true },
      reconnectPeriod: 0,
      connectTimeout: CONNECT_MS,
      keepalive: KEEPALIVE_S,
    });
    const connection = new Connection(client, topic, stop);
    await connection.unlessLost(() => new Promise((resolve) => client.once('connect', resolve)));
    return connection;
  }

  /** How many messages may await their acknowledgement. MQTT.js does not keep to the broker's Receive Maximum itself. */
  get inFlight(): number {
    return Math.min(MOST_IN_FLIGHT, this.client.serverProperties?.receiveMaximum ?? UNANNOUNCED_IN_FLIGHT);
  }

  /** Resolves when the broker has acknowledged the message. */
  publish(subtopic: string, payload: string, { retain = false }: { retain?: boolean } = {}): Promise<void> {
    return this.unlessLost(() => this.client.publishAsync(`${this.topic}/${subtopic}`, payload, { qos: 1, retain }));
  }

  async close(): Promise<void> {
    await this.publish('state', 'offline', { retain: true });
    this.client.end();
    await new Promise((resolve) => this.lost.addEventListener('abort', resolve));
  }

  /** Breaks the connection, so that the broker announces `offline`. */
  drop(): void {
    this.client.stream.destroy();
  }

  private unlessLost(work: () => Promise<unknown>): Promise<void> {
    return new Promise((resolve, reject) => {
      this.lost.throwIfAborted();
      this.pending.add(reject);
      void work()
        .then(() => resolve(), reject)
        .finally(() => this.pending.delete(reject));
    });
  }
}
