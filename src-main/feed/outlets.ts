import { randomBytes } from 'node:crypto';
import { networkInterfaces } from 'node:os';
import { messageOf, UsageError } from '../../src-shared/basics/errors';
import type { FeedPreferences, FeedState, Outlet } from '../../src-shared/ipc/feed';
import { Queue } from '../queue';
import { LOOPBACK } from './http/access';
import type { Feed } from './http/server';
import { parseBroker, withCredentials, type Broker } from './mqtt/broker';
import type { Publisher } from './mqtt/publisher';
import type { Present } from './present';

const OFF: Outlet = { state: 'off', text: 'Off' };

export type SecretName = 'token' | 'password';

export interface OutletsHost {
  preferences: { get(): FeedPreferences; set(value: FeedPreferences): void };
  secrets: { get(name: SecretName): string | undefined; set(name: SecretName, value: string): void };
  /** Where MQTT keeps its position. */
  folder: string;
  onState(state: FeedState): void;
  onWarning(text: string): void;
}

function brokerOf({ broker: address, username, caFile }: FeedPreferences, password: string | undefined): Broker {
  const broker = parseBroker(address);
  if (broker.password) throw new UsageError('Take the password out of the address, and type it under Password.');
  return withCredentials(broker, { username, password, caFile: broker.protocol === 'mqtts' ? caFile : undefined });
}

function networkAddresses(): string[] {
  return Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .map(({ address }) => address);
}

/** Keeps the HTTP feed and MQTT as the app's preferences ask. */
export class Outlets {
  private http = OFF;
  private mqtt = OFF;
  private server: { feed: Feed; token: string | undefined } | undefined;
  private publishing: { publisher: Publisher; broker: string } | undefined;
  private readonly queue = new Queue();

  constructor(
    private readonly present: Present,
    private readonly host: OutletsHost,
  ) {}

  get state(): FeedState {
    const { server, http, mqtt } = this;
    const preferences = this.host.preferences.get();
    const hosts = [...(server?.token ? networkAddresses() : []), LOOPBACK];
    return {
      preferences,
      http,
      mqtt,
      addresses: server ? hosts.map((host) => `http://${host}:${server.feed.port}/`) : [],
      token: server?.token ?? null,
      hasPassword: Boolean(this.password(preferences)),
    };
  }

  /** Throws, and changes nothing, if the preferences cannot be right. */
  async apply(preferences: FeedPreferences, password?: string): Promise<void> {
    // An address is checked even while it is not in use, since one with a password in it must not be saved.
    if (preferences.publish) brokerOf(preferences, password ?? this.password(preferences));
    else if (preferences.broker) brokerOf({ ...preferences, caFile: '' }, undefined);
    if (password !== undefined) this.host.secrets.set('password', password);
    this.host.preferences.set(preferences);
    await this.refresh();
  }

  async renewToken(): Promise<void> {
    this.newToken();
    await this.refresh();
  }

  /** Starts, stops or restarts whichever of the two is not as it should be. */
  refresh(): Promise<void> {
    return this.queue.add(async () => {
      const preferences = this.host.preferences.get();
      const failed = (error: unknown): Outlet => ({ state: 'failed', text: messageOf(error) });
      await this.serve(preferences).catch((error: unknown) => (this.http = failed(error)));
      await this.publish(preferences).catch((error: unknown) => (this.mqtt = failed(error)));
      this.host.onState(this.state);
    });
  }

  close(): Promise<void> {
    return this.queue.add(async () => {
      await Promise.all([this.server?.feed.close(), this.publishing?.publisher.close()]);
      this.server = this.publishing = undefined;
    });
  }

  private password({ publish, username, broker }: FeedPreferences): string | undefined {
    return publish && (username || broker.includes('@')) ? this.host.secrets.get('password') : undefined;
  }

  private newToken(): string {
    const token = randomBytes(16).toString('hex');
    this.host.secrets.set('token', token);
    return token;
  }

  private async serve({ serve, port, network }: FeedPreferences): Promise<void> {
    const token = serve && network ? (this.host.secrets.get('token') ?? this.newToken()) : undefined;
    if (serve && this.server?.feed.port === port && this.server.token === token) return;
    await this.server?.feed.close();
    this.server = undefined;
    this.http = OFF;
    if (!serve) return;
    const { serveFeed } = await import('./http/server');
    const onError = (error: unknown): void => this.host.onWarning(`Live data: ${messageOf(error)}`);
    const feed = await serveFeed(this.present, { host: network ? '0.0.0.0' : LOOPBACK, port, token, onError });
    this.server = { feed, token };
    this.http = { state: 'on', text: network ? 'Serving the network' : 'Serving this computer' };
  }

  private async publish(preferences: FeedPreferences): Promise<void> {
    const broker = preferences.publish ? brokerOf(preferences, this.password(preferences)) : undefined;
    if (broker && this.publishing?.broker === JSON.stringify(broker)) return;
    await this.publishing?.publisher.close(1000);
    this.publishing = undefined;
    this.mqtt = OFF;
    if (!broker) return;
    const { Publisher } = await import('./mqtt/publisher');
    const publisher = new Publisher(this.present, {
      broker,
      folder: this.host.folder,
      onWarning: this.host.onWarning,
      onConnection: (problem) => {
        this.mqtt = problem
          ? { state: 'failed', text: problem }
          : { state: 'on', text: `Publishing to ${broker.name}` };
        this.host.onState(this.state);
      },
    });
    this.publishing = { publisher, broker: JSON.stringify(broker) };
    this.mqtt = { state: 'starting', text: `Connecting to ${broker.name}…` };
  }
}
