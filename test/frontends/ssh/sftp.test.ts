import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import fc from 'fast-check';
import ssh2 from 'ssh2';
import { describe, expect, onTestFinished, test } from 'vitest';
import { findRows } from '#db/rows';
import { SYSTEM } from '#domain/access/actor';
import { addKey, parsePublicKeys } from '#domain/access/public-keys';
import { workbookBytes } from '#formats/xlsx';
import { openGate } from '#frontends/server/gate';
import { openLog } from '#frontends/server/log';
import { listenSsh } from '#frontends/ssh/server';
import { BadPacket, Fields, packetOf, packetsIn, replyPacket } from '#frontends/ssh/sftp-packets';
import { SftpRequests } from '#frontends/ssh/sftp-requests';
import { fileAreaOf } from '#intake/file-area';
import { hostFor } from '#screens/host';
import { lacksClient } from '#test/command';
import { Operator } from '#test/operator';
import { emptySite, scratchFolder } from '#test/site';
import { textOfPdf } from '#test/spool';
import { newKeyPair, spawnOpenSsh } from '#test/terminals/ssh-client';
import { storeSetting, storeUser, USER_PASSWORD } from '#test/users';

async function serve() {
  const site = await emptySite();
  await storeUser(site, 'ANN', ['astra-coordinator']);
  await storeUser(site, 'BOB', ['saas-viewer']);
  await fileAreaOf(site, 'BOB', 'test').receive('secret.csv', [Buffer.from("Bob's own")]);
  const errors = [];
  const log = openLog({
    write: (line) => line.includes('"err"') && !line.includes('ECONN') && errors.push(line),
  });
  const endpoint = { address: '127.0.0.1', port: 0 };
  const listener = await listenSsh({ site, host: hostFor(site), ...endpoint, gate: openGate(log), log });
  onTestFinished(async () => {
    await listener.close('Done');
    expect(errors).toEqual([]);
  });
  const { db } = await site.read(SYSTEM);
  return { site, db, listener };
}

async function atDesk() {
  const served = await serve();
  const { keyFile, publicKey } = newKeyPair();
  await served.site.change(SYSTEM, (change) => addKey(change, 'ANN', parsePublicKeys(publicKey)[0]));
  const [login, desk] = [{ port: served.listener.port, userId: 'ann', keyFile }, scratchFolder()];
  function sftp(...commands) {
    const { child, exited } = spawnOpenSsh('sftp', login, ['-b', '-', '127.0.0.1'], desk);
    child.stdin.end(`${commands.join('\n')}\n`);
    return exited;
  }
  return {
    ...served,
    desk,
    sftp,
    scp: (...words) => spawnOpenSsh('scp', login, words, desk).exited,
    put: (name, content) => writeFileSync(join(desk, name), content),
    got: (name) => readFileSync(join(desk, name)),
  };
}

describe.skipIf(lacksClient('ssh'))('OpenSSH', () => {
  test('does a whole job: upload a workbook, import it, print, and fetch', async () => {
    const { site, db, sftp, scp, put, got } = await atDesk();
    const workbook = workbookBytes('Quals', [
      ['Qual', 'Name', 'Campus'],
      ['B1100A', 'MATHEMATICS', '300'],
    ]);
    put('my quals.xlsx', workbook);
    expect(await scp('-p', 'my quals.xlsx', '127.0.0.1:upload/')).toMatchObject({ status: 0 });

    const ann = await Operator.connect(site, { origin: 'local', userId: 'ANN' });
    await ann.type('IM<Enter>quals');
    await ann.on('Cmd', '<Tab>I<Enter><PF10>');
    expect([ann.row('added'), ann.message]).toEqual([
      '1 added, 0 changed, 0 unchanged',
      'The file is imported. PF2 goes back',
    ]);
    await ann.go('AO.SY.QU');
    await ann.type('<PF9>');

    const fetched = await sftp(
      'ls -l spool',
      'get spool/*.txt list.txt',
      'get "upload/my quals.xlsx" back.xlsx',
    );
    expect(fetched).toMatchObject({ status: 0, stdout: expect.stringContaining('000001-AO.SY.QU.pdf') });
    expect(String(got('list.txt'))).toMatch(/B1100A +MATHEMATICS/);
    expect(got('back.xlsx').equals(workbook)).toBe(true);
    expect(await scp('127.0.0.1:spool/1.pdf', '.')).toMatchObject({ status: 0 });
    expect(textOfPdf(got('1.pdf'))).toMatch(/B1100A +MATHEMATICS/);
    const downloads = await findRows(db, 'auditTrail', { action: 'download', userId: 'ANN' }, 'id');
    expect(downloads.map(({ record }) => record)).toEqual([
      'spool file 1',
      'file ANN/upload/my quals.xlsx',
      'spool file 1',
    ]);
    expect(downloads[0].detail).toMatch(/SFTP; 127\.0\.0\.1$/);
  });

  test('moves a file faster than a terminal may type, and is told why one past the limit is refused', async () => {
    const { site, db, sftp, scp, put, got } = await atDesk();
    await storeSetting(site, 'files.largest-upload-megabytes', '10');
    const content = randomBytes(10 * 2 ** 20);
    put('a', content);
    put('b', Buffer.concat([content, Buffer.from('!')]));
    put('c', Buffer.concat([content, content]));
    const { stdout, stderr } = await sftp(
      ...[
        'cd upload',
        'put a',
        'rename a z',
        'get z',
        'rm z',
        '-put b',
        '-put c',
        '-put a ../spool/a',
        'ls -l',
      ],
    );
    expect(got('z').equals(content)).toBe(true);
    expect(stderr.match(/greenbar: [^\r]*/g)).toEqual([
      'greenbar: b is larger than 10 MB, the limit for an upload',
      'greenbar: c is larger than 10 MB, the limit for an upload',
      'greenbar: Only upload/ takes files',
    ]);
    expect(stdout).toMatch(/ls -l\n$/);
    expect(await findRows(db, 'areaFiles', { userId: 'ANN' })).toEqual([]);
    expect(await scp('-O', 'a', '127.0.0.1:upload/')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('The old scp protocol is not served'),
    });
  });

  test("reaches nobody else's file by any path or link", async () => {
    const { site, desk, sftp } = await atDesk();
    const paths = [
      ...['upload/secret.csv', '../BOB/upload/secret.csv', 'upload/../../BOB/upload/secret.csv', 'upload/1'],
      ...[
        'spool/1.csv',
        'transit/secret.csv',
        '../greenbar.db',
        join(site.directory, 'ssh_host_ed25519_key'),
      ],
    ];
    const { stdout, stderr } = await sftp(
      ...paths.flatMap((path) => [`-get ${path}`, `-rm ${path}`, `-rename ${path} upload/mine`]),
      ...[
        '-ln -s /BOB/upload/secret.csv upload/link',
        '-mkdir upload/more',
        'cd ../..',
        'ls -1',
        'ls -1 upload',
      ],
    );
    expect(readdirSync(desk)).toEqual([]);
    expect(stderr).toContain('A file area has no links');
    expect(stdout).toMatch(/ls -1\nspool\nupload\nsftp> ls -1 upload\n$/);
    expect(await fileAreaOf(site, 'BOB', 'test').list('upload')).toMatchObject([{ name: 'secret.csv' }]);
  });
});

test('writes may come out of order, but an upload with a gap, or whose client goes away, is not kept', async () => {
  const { db, listener } = await serve();
  const client = new ssh2.Client().on('error', () => undefined);
  client.connect({ host: '127.0.0.1', port: listener.port, username: 'ann', password: USER_PASSWORD });
  await once(client, 'ready');
  const sftp = await promisify(client.sftp).call(client);
  const call = (name, ...given) => promisify(sftp[name]).call(sftp, ...given);
  const content = randomBytes(400_000);

  const mixed = await call('open', 'upload/mixed', 'w');
  for (const offset of [20, 0, 10]) await call('write', mixed, content, offset, 10, offset);
  await call('close', mixed);
  expect(await call('readFile', 'upload/mixed')).toEqual(content.subarray(0, 30));
  await call('unlink', 'upload/mixed');

  const gapped = await call('open', 'upload/gapped', 'w');
  await call('write', gapped, content, 0, 10, 5);
  await expect(call('close', gapped)).rejects.toThrow('Send the whole file');
  await expect(call('open', 'upload/.hidden', 'w')).rejects.toThrow("A file's name may");
  await call('write', await call('open', 'upload/cut', 'w'), content, 0, content.length, 0);
  expect(await findRows(db, 'areaFiles', { userId: 'ANN' })).toMatchObject([{ state: 'arriving' }]);
  client.destroy();
  await listener.close('Done');
  expect(await findRows(db, 'areaFiles', { userId: 'ANN' })).toEqual([]);
});

test("any packets, split anywhere, are answered or end the session, and touch no one else's file", async () => {
  const { site, db } = await serve();
  const path = fc.array(
    fc.constantFrom('upload', 'spool', '..', 'BOB', 'secret.csv', 'a', '1.txt', '', '\0'),
    { maxLength: 3 },
  );
  const field = fc.oneof(
    fc.constantFrom('upload/a', 'upload/secret.csv', '1', '2', 0, 1, 26, 2 ** 32 - 1),
    path.map((parts) => parts.join('/')),
  );
  const packet = fc.oneof(
    {
      weight: 8,
      arbitrary: fc
        .tuple(fc.nat(21), fc.array(field, { minLength: 3, maxLength: 5 }))
        .map(([type, fields]) => packetOf(type, 7, ...fields)),
    },
    { weight: 4, arbitrary: fc.constant(packetOf(3, 7, 'upload/a', 26, 0)) },
    fc.uint8Array({ maxLength: 12 }).map((bytes) => Buffer.from(bytes)),
  );
  let answered = 0;
  const property = fc.asyncProperty(fc.array(packet, { maxLength: 6 }), fc.nat(60), async (packets, cut) => {
    const [requests, bytes] = [new SftpRequests(fileAreaOf(site, 'ANN', 'test')), Buffer.concat(packets)];
    try {
      for await (const each of packetsIn([bytes.subarray(0, cut), bytes.subarray(cut)])) {
        const fields = new Fields(each);
        const [type, id] = [fields.byte(), fields.word()];
        expect(String(replyPacket(id, await requests.answer(type, fields)))).not.toContain("Bob's own");
        answered += 1;
      }
    } catch (error) {
      if (!(error instanceof BadPacket)) throw error;
    }
    await requests.end();
  });
  await fc.assert(property, { seed: 25, numRuns: 120 });
  expect(answered).toBeGreaterThan(100);
  expect(await findRows(db, 'areaFiles', { state: 'arriving' })).toEqual([]);
  expect(await findRows(db, 'areaFiles', { userId: 'BOB' })).toMatchObject([
    { name: 'secret.csv', bytes: 9 },
  ]);
});
