import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { CODE_PAGES } from '#formats/ebcdic';
import { DEFAULT_LIMITS, openGate } from '#frontends/server/gate';
import { openLog } from '#frontends/server/log';
import { listenTn3270 } from '#frontends/tn3270/server';
import { scratchFolder } from '#test/site';

/** Serves `host` on a free loopback port until the test ends. `logged` gathers the log's lines. */
export async function serveTn3270(
  host,
  { limits = {}, page = '037', tls, printers, queryMilliseconds = 120_000 } = {},
) {
  const logged = [];
  const log = openLog({ write: (line) => logged.push(JSON.parse(line)) });
  const inForce = { ...DEFAULT_LIMITS, ...limits };
  const gate = openGate(log, inForce);
  const listener = await listenTn3270({
    host,
    gate,
    log,
    page: CODE_PAGES[page],
    tls,
    printers,
    queryMilliseconds,
    address: '127.0.0.1',
    port: 0,
  });
  onTestFinished(() => listener.close('The test is over'));
  return { ...listener, limits: inForce, logged, causes: () => logged.flatMap((line) => line.cause ?? []) };
}

/** A self-signed certificate for loopback. */
export function certificateFiles() {
  const folder = scratchFolder();
  const [certFile, keyFile] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
  const words = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=127.0.0.1';
  const files = ['-out', certFile, '-keyout', keyFile];
  execFileSync('openssl', [...words.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1', ...files], {
    stdio: 'pipe',
  });
  return { certFile, keyFile };
}
