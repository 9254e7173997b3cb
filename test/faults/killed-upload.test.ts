import { hash, randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { findRows } from '#db/rows';
import { SYSTEM } from '#domain/access/actor';
import { addKey, parsePublicKeys } from '#domain/access/public-keys';
import { purgeFileAreas } from '#domain/file-area/stored-files';
import { fileAreaOf } from '#intake/file-area';
import { faultsIn } from '#test/books';
import { lacksClient } from '#test/command';
import { fileWith } from '#test/files';
import { copySite, emptySite, moveClock, scratchFolder } from '#test/site';
import { newKeyPair, spawnOpenSsh } from '#test/terminals/ssh-client';
import { storeUser } from '#test/users';
import { using } from './state.ts';
import { killRepeatedly, KILLS, runVictim } from './victim.ts';

const SERVE = ['serve', '--ssh-port', '0', '--tn3270-port', 'off', '--no-scheduler'];
/** Ten chunks of 64 KB each, which take three commits to store and three to delete. */
const [OLD, NEW] = [randomBytes(640 * 1024), randomBytes(640 * 1024)];
/** Before and after those six, and the two that begin and end the upload. */
const MOMENTS = 16;

const digest = (content) => hash('sha256', content);

test.skipIf(lacksClient('sftp'))(
  'kill -9 of the server during an upload leaves the old file or the new one, and the purge takes the rest',
  { timeout: 600_000 * KILLS },
  async () => {
    const original = await emptySite('2026-02-02 12:00');
    const { keyFile, publicKey } = newKeyPair();
    await storeUser(original, 'ANN', ['astra-coordinator']);
    await original.change(SYSTEM, (change) => addKey(change, 'ANN', parsePublicKeys(publicKey)[0]));
    await fileAreaOf(original, 'ANN', 'test').receive('feed.csv', [OLD]);
    await original.close();
    const [directory, file] = [scratchFolder(), fileWith(NEW, 'feed.csv')];

    async function upload(printed) {
      const [, port] = /^SSH on 127\.0\.0\.1:(\d+)$/m.exec(printed);
      const { child, exited } = spawnOpenSsh('sftp', { port, userId: 'ann', keyFile }, [
        '-b',
        '-',
        '127.0.0.1',
      ]);
      child.stdin.end(`put ${file} upload/feed.csv\n`);
      return exited;
    }
    const start = async (when) =>
      runVictim(await copySite(original.directory, directory), SERVE, when, upload);
    const { answer, moments } = await start();
    expect(answer.status, answer.stderr).toBe(0);

    await killRepeatedly(
      'an upload',
      { first: moments - MOMENTS + 1, last: moments },
      start,
      ({ answer }, replay) =>
        using(directory, async (site) => {
          const [area, { db }] = [fileAreaOf(site, 'ANN', 'test'), await site.read(SYSTEM)];
          const stored = async () => digest(await buffer((await area.open('upload', 'feed.csv')).content()));
          const isAudited = (await findRows(db, 'auditTrail', { action: 'upload' })).length === 2;
          if (answer.status === 0) expect(isAudited, replay).toBe(true);
          expect(await area.list('upload'), replay).toMatchObject([{ name: 'feed.csv' }]);
          expect(await stored(), replay).toBe(digest(isAudited ? NEW : OLD));
          expect(await faultsIn(site), replay).toEqual([]);

          await area.receive('feed.csv', [NEW]);
          await moveClock(site, '2026-02-03 12:00');
          await site.change(SYSTEM, purgeFileAreas);
          expect(await stored(), replay).toBe(digest(NEW));
          expect((await findRows(db, 'areaChunks', {})).length, replay).toBe(10);
        }),
    );
  },
);
