import { readFile } from 'node:fs/promises';
import { createSecureContext, type SecureContext } from 'node:tls';
import { messageOf, refuse } from '#values/refusal';

export async function loadCertificate(certFile: string, keyFile: string): Promise<SecureContext> {
  try {
    const [cert, key] = await Promise.all([readFile(certFile), readFile(keyFile)]);
    return createSecureContext({ cert, key, minVersion: 'TLSv1.2' });
  } catch (error) {
    refuse(`Cannot use ${certFile} and ${keyFile} as a PEM certificate and its key: ${messageOf(error)}`);
  }
}
