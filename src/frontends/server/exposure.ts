import { BlockList, isIPv6 } from 'node:net';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

/** What to say about plain TN3270 on `address`; nothing on loopback. */
export function networkWarning(address: string): string | undefined {
  if (LOOPBACK.check(address, isIPv6(address) ? 'ipv6' : 'ipv4')) return undefined;
  return (
    `Warning: plain TN3270 on ${address} sends passwords and pay data over the network unencrypted. ` +
    'Use --tls-port with --tn3270-port off'
  );
}
