// How the server was last started on this machine. Its options are on a command line, where `doctor` cannot see them.
import { X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { Folder } from '#machine/folder';

const NAME = 'serving.json';

export interface Serving {
  readonly address: string;
  /** The protocols that it speaks unencrypted beyond loopback. */
  readonly plain: readonly ('TN3270' | 'HTTP')[];
  readonly isBehindWebProxy: boolean;
  readonly tls?: ServedCertificate | undefined;
}

interface ServedCertificate {
  readonly certFile: string;
  readonly keyFile: string;
  /** When the loaded certificate expires. A renewed file is read only at the next start. */
  readonly expiresEpochMilliseconds: number;
}

export async function describeCertificate(certFile: string, keyFile: string): Promise<ServedCertificate> {
  const { validTo } = new X509Certificate(await readFile(certFile));
  return {
    certFile: resolve(certFile),
    keyFile: resolve(keyFile),
    expiresEpochMilliseconds: Date.parse(validTo),
  };
}

export const noteServing = (directory: string, serving: Serving): Promise<void> =>
  new Folder(directory).write(NAME, `${JSON.stringify(serving)}\n`);

export async function lastServing(directory: string): Promise<Serving | undefined> {
  const folder = new Folder(directory);
  return folder.has(NAME) ? (JSON.parse(String(await folder.read(NAME))) as Serving) : undefined;
}
