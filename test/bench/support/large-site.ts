import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { migrate } from '#db/migrate';
import { loadBackup } from '#db/postgres/backup';
import { SYSTEM } from '#domain/access/actor';
import { databaseFileIn, openSite, URL_NAME, withPostgres } from '#site/installation';
import { Cluster, query } from '../../support/postgres.ts';
import { type Demo, DURABLE } from './demo.ts';
import { buildLargeSite } from './large/build.ts';
import { FIRST_OLD_CHECK } from './large/saas.ts';
import { applicant } from './large/sis.ts';
import type { Run } from './run.ts';

/** The scale for `--quick`. */
export const QUICK_SCALE = 0.02;

/** The keys that give the fullest screens, at every scale. The demo's own records are there too. */
export const FULLEST = {
  /** A full-timer with paid overload, one who banks it, and a part-timer. */
  teacher: 'U00000000',
  bankingTeacher: 'U00000010',
  partTimer: 'U00000001',
  /** Its rosters of `period` are authorized, and those of `unsignedQual` are not. */
  qual: 'B0000A',
  unsignedQual: 'B0009A',
  campus: '500',
  classReference: '100000',
  year: 2025,
  term: '20252',
  /** Frozen, and due tomorrow. */
  period: '2025-13',
  releasedPeriod: '2025-12',
  corpsStudent: '1000000',
  center: '980000',
  /** Regular runs of everyone. The first one's checks wait to be printed, and the second waits for its verifier. */
  finalizedRun: 12,
  stagedRun: 16,
  taxYear: 2025,
  check: FIRST_OLD_CHECK + 2,
  /** Part of one payee's name in fifty. */
  payee: 'ACACIA',
  /** Has an ISIR, Pell, a grant and a work-study job. */
  student: applicant(0).studentId,
  aidYear: 2026,
  sisTerm: '20261',
  /** Has every job, each with a timesheet submitted for `timesheetPeriodEnd`. */
  department: '5000000001',
  timesheetPeriodEnd: '2026-02-20',
} as const;

const DATABASE = 'large';

// Keeps owners and times, and shares the blocks where the file system can.
const copyInto = (from: string, to: string): Promise<unknown> =>
  promisify(execFile)('cp', ['-a', '--reflink=auto', `${from}/.`, to]);

let shelf = process.env.GREENBAR_LARGE_SITE;

/** The folder that `build` has filled, once for this process, or for good under `GREENBAR_LARGE_SITE`. */
async function built(name: string, build: (folder: string) => Promise<unknown>): Promise<string> {
  if (!shelf) {
    const own = (shelf = mkdtempSync(join(tmpdir(), 'greenbar-large-')));
    process.on('exit', () => rmSync(own, { recursive: true, force: true }));
  }
  const folder = join(shelf, name);
  if (existsSync(folder)) return folder;
  mkdirSync(shelf, { recursive: true });
  const draft = mkdtempSync(`${folder}.draft-`);
  try {
    await build(draft);
    if (!existsSync(folder)) renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}

/** A kept copy may be of an earlier schema. */
const upgraded = async (directory: string) => openSite(directory, { isScratchCopy: true });

/** Leaves in `folder` the files of a stopped server that has the rows of the site in `directory`. */
async function loadCluster(directory: string, folder: string): Promise<void> {
  const cluster = await Cluster.create({ wal_level: 'minimal', max_wal_senders: 0, max_wal_size: '128MB' });
  const site = await upgraded(directory);
  try {
    await query(cluster.url(), `create database ${DATABASE} owner greenbar`);
    await withPostgres(cluster.url(DATABASE), migrate);
    // Skips the checks of references, which take most of the time.
    await query(cluster.url(), `alter database ${DATABASE} set session_replication_role = replica`);
    await withPostgres(cluster.url(DATABASE), (store) =>
      site.snapshot(SYSTEM, ({ db }) => loadBackup(db.withoutPlugins(), store)),
    );
    await query(cluster.url(), `alter database ${DATABASE} reset session_replication_role`);
    await query(cluster.url(DATABASE), 'vacuum freeze');
    await cluster.stop();
    await copyInto(cluster.data, folder);
  } finally {
    await site.close();
    await cluster.remove();
  }
}

async function startCopy(run: Run, files: string): Promise<Cluster> {
  const cluster = await Cluster.unstarted(DURABLE);
  run.defer(() => cluster.remove());
  await copyInto(files, cluster.data);
  // The process that built it had a password of its own.
  const password = pg.escapeLiteral((process.env.PGPASSWORD ||= randomBytes(12).toString('hex')));
  const alone = cluster.run('postgres', ['--single', '-D', cluster.data, 'postgres']);
  alone.child.stdin.end(
    `alter role postgres password ${password}\nalter role greenbar password ${password}\n`,
  );
  await alone;
  await cluster.start();
  return cluster;
}

/** A fresh copy, on the run's engine, of the demo grown to `scale` times `SIZES` in every application. */
export async function largeSite(run: Run, scale = 1): Promise<Demo> {
  const directory = run.scratchFolder();
  await copyInto(await built(`sqlite-${scale}`, (folder) => buildLargeSite(folder, scale)), directory);
  let demo: Demo = { directory };
  if (run.engine === 'postgres') {
    const cluster = await startCopy(
      run,
      await built(`postgres-${scale}`, (folder) => loadCluster(directory, folder)),
    );
    demo = { directory, cluster, url: cluster.url(DATABASE) };
    rmSync(databaseFileIn(directory));
    writeFileSync(join(directory, URL_NAME), `${demo.url}\n`);
  }
  await (await upgraded(directory)).close();
  return demo;
}
