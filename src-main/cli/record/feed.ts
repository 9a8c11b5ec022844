import { homedir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../../../src-shared/basics/errors';
import { parseAddress } from '../../feed/http/access';
import type { Feed } from '../../feed/http/server';
import { parseBroker, withCredentials, type Broker } from '../../feed/mqtt/broker';
import type { Publisher } from '../../feed/mqtt/publisher';
import { Present } from '../../feed/present';
import type { Station } from '../../station/station';
import { tell } from '../output';

function stateFolder(): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  return join(XDG_STATE_HOME || LOCALAPPDATA || join(homedir(), '.local', 'state'), 'tc08');
}

function brokerFrom(address: string): Broker {
  const { TC08_MQTT_USERNAME: username, TC08_MQTT_PASSWORD: password, TC08_MQTT_CA: caFile } = process.env;
  const broker = parseBroker(address);
  if (broker.password) tell("Other users can see a password in a command. Put the broker's in TC08_MQTT_PASSWORD.");
  return withCredentials(broker, { username, password, caFile });
}

async function serve(present: Present, address: string): Promise<Feed> {
  const { serveFeed } = await import('../../feed/http/server');
  let lastError = '';
  const server = await serveFeed(present, {
    ...parseAddress(address),
    token: process.env.TC08_FEED_TOKEN || undefined,
    onError: (error) => messageOf(error) !== lastError && tell(`Live data: ${(lastError = messageOf(error))}`),
  });
  tell(`Serving live data at ${server.url}`);
  return server;
}

async function publish(present: Present, broker: Broker): Promise<Publisher> {
  const { Publisher } = await import('../../feed/mqtt/publisher');
  return new Publisher(present, {
    broker,
    folder: stateFolder(),
    onConnection: (problem) => tell(problem ?? `Publishing to ${broker.name}.`),
    onWarning: tell,
  });
}

/** Starts what `--serve` and `--mqtt` ask for, and returns the way to end it. */
export async function startFeed(
  station: Station,
  flags: { serve?: string; mqtt?: string },
): Promise<() => Promise<void>> {
  const present = new Present(station);
  const broker = flags.mqtt === undefined ? undefined : brokerFrom(flags.mqtt);
  const server = flags.serve === undefined ? undefined : await serve(present, flags.serve);
  let publisher: Publisher | undefined;
  try {
    publisher = broker && (await publish(present, broker));
  } catch (error) {
    await server?.close();
    throw error;
  }
  return async () => {
    const [unsent] = await Promise.all([publisher?.close(), server?.close()]);
    if (unsent) tell('The broker may not have every scan yet. The rest is sent by the next run with the same --mqtt.');
  };
}
