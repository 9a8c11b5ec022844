import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { messageOf, Tc08Error } from '../../src-shared/basics/errors';
import { fileError } from '../files';

const LARGEST_BYTES = 2_000_000;
// Debian, Red Hat, SUSE, and Alpine or macOS.
const SYSTEM_FILES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];
// On a thread, since the system can take seconds over it. Node has had the call since 22.15.
const READ_STORE = `require('node:worker_threads').parentPort.postMessage(require('node:tls').getCACertificates?.('system') ?? [])`;

let store: Promise<string[]> | undefined;

/** Node's own authorities, and those of this computer, where a company adds its own. */
export async function systemCertificates(): Promise<string[]> {
  const { SSL_CERT_FILE, NODE_EXTRA_CA_CERTS } = process.env;
  store ??= once(new Worker(READ_STORE, { eval: true }), 'message').then(
    ([certificates]) => certificates as string[],
    () => [],
  );
  const [stored, { rootCertificates }] = await Promise.all([store, import('node:tls')]);
  const files = [SSL_CERT_FILE, NODE_EXTRA_CA_CERTS, ...(stored.length > 0 ? [] : SYSTEM_FILES)];
  const texts = await Promise.all(files.map(async (path) => (path ? readFile(path, 'utf8').catch(() => '') : '')));
  return [...rootCertificates, ...stored, ...texts.filter(Boolean)];
}

/** The authorities in `caFile` alone, or else the system's. */
export async function trustedCertificates(caFile: string | undefined): Promise<string | string[]> {
  if (!caFile) return systemCertificates();
  try {
    return asPem(caFile, (await stat(caFile)).size > LARGEST_BYTES ? Buffer.alloc(0) : await readFile(caFile));
  } catch (error) {
    throw fileError('read the CA certificate', caFile, error);
  }
}

export function readCertificates(path: string): string {
  try {
    return asPem(path, statSync(path).size > LARGEST_BYTES ? Buffer.alloc(0) : readFileSync(path));
  } catch (error) {
    throw fileError('read the CA certificate', path, error);
  }
}

/** Windows exports a certificate as DER unless it is told otherwise. */
function asPem(path: string, bytes: Buffer): string {
  try {
    const first = new X509Certificate(bytes);
    return bytes.includes('BEGIN CERTIFICATE') ? bytes.toString() : first.toString();
  } catch (error) {
    const message = `${path} is not a certificate. Choose a .pem, .crt or .cer file.`;
    throw new Tc08Error('certificate', message, { cause: error });
  }
}

/** The way out, if the failure is a certificate's. Nodemailer keeps only the words of one, not its code. */
export function certificateAdvice(error: unknown): string | undefined {
  const text = messageOf(error);
  if (/self.signed|unable to (verify|get)/i.test(text))
    return 'Its certificate is not trusted. Give this action the certificate of the authority (CA) that signed it.';
  if (/altnames|cert's CN/.test(text)) return 'Its certificate is for another name. Use that name.';
  return /certificate (has expired|is not yet valid)/.test(text)
    ? "Check this computer's date, or have it renewed."
    : undefined;
}
