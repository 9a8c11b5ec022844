import { execFileSync, spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { delimiter, join } from 'node:path';
import { connectAsync, type MqttClient } from 'mqtt';
import { makeCertificate } from '../../testing/alarm-servers';

// Debian puts the broker in /usr/sbin, which is not on every user's PATH, and `npm test` unpacks it into the cache.
const unpacked = ['bin', 'sbin'].map((folder) => join(__dirname, '../../../.cache/tools/usr', folder));
export const TOOLS_ENV = { ...process.env, PATH: [process.env.PATH, '/usr/sbin', ...unpacked].join(delimiter) };
const env = TOOLS_ENV;

export function isInstalled(program: string) {
  const missing = spawnSync(program, ['--version'], { env }).error !== undefined;
  if (missing) console.warn(`${program} is not installed, so the tests that need it are skipped.`);
  return !missing;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export const PASSWORD = 'p@ss word/8';

/** A real broker on a loopback port. It keeps its subscribers' messages across a restart. */
export class Mosquitto {
  readonly folder = mkdtempSync(join(tmpdir(), 'tc08-mosquitto-'));
  readonly caFile = join(this.folder, 'certificate.pem');
  private child: ChildProcess | undefined;
  private readonly clients: MqttClient[] = [];

  /** A secure one needs TLS and a password; its user `rig` may publish under `lab/`, but `lab/closed/readings`. */
  private constructor(
    readonly port: number,
    private readonly secure: boolean,
  ) {
    const { folder } = this;
    const lines = [`listener ${port} 127.0.0.1`, `user ${userInfo().username}`, `allow_anonymous ${!secure}`];
    lines.push('persistence true', `persistence_location ${folder}/`, 'max_queued_messages 100000', 'log_dest stderr');
    // HiveMQ's default. It is announced as the Receive Maximum.
    lines.push('max_inflight_messages 10');
    if (secure) {
      makeCertificate(folder);
      execFileSync('mosquitto_passwd', ['-b', '-c', 'passwords', 'rig', PASSWORD], { cwd: folder, env });
      writeFileSync(join(folder, 'acl'), 'user rig\ntopic deny lab/closed/readings\ntopic readwrite lab/#\n');
      lines.push(`certfile ${this.caFile}`, `keyfile ${folder}/key.pem`);
      lines.push(`password_file ${folder}/passwords`, `acl_file ${folder}/acl`);
    }
    writeFileSync(join(folder, 'mosquitto.conf'), `${lines.join('\n')}\n`);
  }

  static async start({ secure = false } = {}) {
    const broker = new Mosquitto(await freePort(), secure);
    await broker.start();
    return broker;
  }

  get url() {
    return `${this.secure ? 'mqtts' : 'mqtt'}://127.0.0.1:${this.port}`;
  }

  start() {
    const child = (this.child = spawn('mosquitto', ['-c', join(this.folder, 'mosquitto.conf')], { env }));
    let log = '';
    return new Promise<void>((resolve, reject) => {
      child.stderr.on('data', (text) => (log += text).includes(' running') && resolve());
      child.on('error', reject).on('exit', () => reject(new Error(`Mosquitto ended: ${log}`)));
    });
  }

  async stop() {
    const { child } = this;
    this.child = undefined;
    if (child?.kill()) await once(child, 'exit');
  }

  /** Subscribes to everything with a lasting station. Returns the payloads so far of a topic. */
  async watch() {
    const secrets = this.secure && { username: 'rig', password: PASSWORD, ca: readFileSync(this.caFile) };
    const clientId = `watcher${this.clients.length}`;
    const client = await connectAsync(this.url, { clientId, clean: false, reconnectPeriod: 100, ...secrets });
    this.clients.push(client);
    const messages: { topic: string; text: string; qos: number }[] = [];
    client.on('message', (topic, payload, { qos }) => messages.push({ topic, text: String(payload), qos }));
    // It is refused for as long as the broker is stopped.
    client.on('error', () => undefined);
    await client.subscribeAsync('#', { qos: 1 });
    const texts = (topic: string) => messages.filter((each) => each.topic === topic).map(({ text }) => text);
    return { messages, texts, json: (topic: string) => texts(topic).map((text) => JSON.parse(text)) };
  }

  async close() {
    for (const client of this.clients) client.end(true);
    await this.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
