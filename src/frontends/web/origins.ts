// Which site a request was made for and from, and from which address.
import type { IncomingMessage } from 'node:http';
import { canonicalAddress } from '#domain/access/addresses';
import type { Admission } from '../server/gate.ts';
import { isLoopback } from '../server/listener.ts';

export interface Reach {
  readonly isEncrypted: boolean;
  /** The address that users open, such as `https://pay.example.edu`, when a proxy stands in front. */
  readonly proxyOrigin: string | undefined;
}

/**
 * The origin that Greenbar's own page has, as this request reached it. Without TLS only this machine's names count,
 * since any other site could point a name of its own at this address.
 */
export function ownOrigin(
  { isEncrypted, proxyOrigin }: Reach,
  { headers }: IncomingMessage,
): string | undefined {
  if (proxyOrigin) return proxyOrigin;
  const address = `${isEncrypted ? 'https' : 'http'}://${headers.host ?? ''}`;
  if (!URL.canParse(address)) return undefined;
  const { hostname, origin } = new URL(address);
  const isLocal = hostname === 'localhost' || isLoopback(hostname.replace(/^\[|\]$/g, ''));
  return isEncrypted || isLocal ? origin : undefined;
}

export function isFromOwnPage(reach: Reach, request: IncomingMessage): boolean {
  const { origin } = request.headers;
  return origin !== undefined && origin === ownOrigin(reach, request);
}

/**
 * `X-Forwarded-For` is believed only from a proxy that the site has named. From any other, the claimed address is noted
 * before the real one.
 */
export function callerAddress(
  { proxyOrigin }: Reach,
  { headers }: IncomingMessage,
  { origin, isWebProxy }: Admission,
): string {
  const forwarded = canonicalAddress(String(headers['x-forwarded-for']).split(',').at(-1)?.trim() ?? '');
  if (forwarded && isWebProxy) return forwarded;
  return forwarded && proxyOrigin ? `${forwarded} via ${origin}` : origin;
}
