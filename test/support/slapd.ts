import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { eventually } from './eventually.ts';
import { scratchFolder } from './site.ts';
import { certificateFiles } from './terminals/tn3270-server.ts';

export const SLAPD = '/usr/sbin/slapd';
export const SUFFIX = 'dc=example,dc=test';
export const READER = `cn=reader,${SUFFIX}`;
export const groupNamed = (name) => `cn=${name},${SUFFIX}`;
const personNamed = (uid) => `uid=${uid},${SUFFIX}`;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

function entriesOf({ people, groups }) {
  const person = (uid) =>
    `dn: ${personNamed(uid)}\nobjectClass: account\nobjectClass: simpleSecurityObject\nuserPassword: ${uid}-at-college`;
  // A group may not be empty, so each also holds the reader.
  const group = ([name, uids]) =>
    `dn: ${groupNamed(name)}\nobjectClass: groupOfNames\nmember: ${[READER, ...uids.map(personNamed)].join('\nmember: ')}`;
  return [
    `dn: ${SUFFIX}\nobjectClass: domain`,
    `dn: ${READER}\nobjectClass: person\nsn: reader\nuserPassword: reading`,
    ...people.map(person),
    ...Object.entries(groups).map(group),
  ].join('\n\n');
}

/** OpenLDAP with TLS on a free loopback port, until the test ends. Ann's password there is `ann-at-college`. */
export async function slapdForTest() {
  const [folder, { certFile, keyFile }] = [scratchFolder(), certificateFiles()];
  const [config, data, passwordFile] = ['slapd.conf', 'data', 'password'].map((name) => join(folder, name));
  const url = `ldaps://127.0.0.1:${await freePort()}`;
  writeFileSync(passwordFile, 'reading\n');
  writeFileSync(
    config,
    `include /etc/ldap/schema/core.schema
include /etc/ldap/schema/cosine.schema
TLSCertificateFile ${certFile}
TLSCertificateKeyFile ${keyFile}
allow bind_anon_dn
database ldif
suffix ${SUFFIX}
directory ${data}
access to * by dn.exact=${READER} read by * auth
`,
  );
  let running;

  async function stop() {
    running?.child.kill('SIGKILL');
    await running?.closed;
    running = undefined;
  }

  /** Serves these people and groups, in place of any before. */
  async function serve(contents) {
    await stop();
    rmSync(data, { recursive: true, force: true });
    mkdirSync(data);
    execFileSync('/usr/sbin/slapadd', ['-f', config], { input: `${entriesOf(contents)}\n`, stdio: 'pipe' });
    const child = spawn(SLAPD, ['-f', config, '-h', url, '-d', 'none']);
    running = { child, closed: once(child, 'close') };
    let said = '';
    await new Promise((resolve, reject) => {
      child.stderr.on('data', (text) => (said += text).includes('slapd starting') && resolve());
      child.on('close', () => reject(new Error(said)));
    });
    // It says so just before it listens.
    await eventually(() => once(connect(new URL(url).port, '127.0.0.1').end(), 'connect'));
  }

  onTestFinished(stop);
  return { url, certFile, passwordFile, serve, stop };
}
