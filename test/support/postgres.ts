import { execFile, execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { migrate } from '#db/migrate';
import { withPostgres } from '#site/installation';

/** Whether the sites that tests make are on PostgreSQL. */
export const ON_POSTGRES = process.env.GREENBAR_ENGINE === 'postgres';

const DEBIAN = '/usr/lib/postgresql';
const outputOf = (program, ...words) => spawnSync(program, words, { encoding: 'utf8' }).stdout?.trim();

const PROGRAMS = [
  ...process.env.PATH.split(delimiter),
  outputOf('pg_config', '--bindir'),
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN) : [])
    .sort((first, second) => second - first)
    .map((version) => join(DEBIAN, version, 'bin')),
].find((folder) => folder && ['postgres', 'initdb', 'psql'].every((name) => existsSync(join(folder, name))));

/** For `skipIf`. In CI, and when every test is to run on it, a missing server is a failure. */
export function lacksPostgres() {
  if (!PROGRAMS && (ON_POSTGRES || process.env.GREENBAR_REQUIRE_CLIENTS))
    throw new Error('PostgreSQL is not installed');
  return !PROGRAMS;
}

/** The server refuses to run as root. */
function serverAccount() {
  if (process.getuid() !== 0) return {};
  const name = ['postgres', 'nobody'].find((each) => outputOf('id', '-u', each));
  return { uid: Number(outputOf('id', '-u', name)), gid: Number(outputOf('id', '-g', name)) };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Sites belong to an account with no special rights, as in real use. */
const urlAt = (port, database, user = 'greenbar') => `postgresql://${user}@127.0.0.1:${port}/${database}`;
const asSuperuser = (url) => Object.assign(new URL(url), { username: 'postgres' }).href;
const nameIn = (url) => new URL(url).pathname.slice(1);

/** Runs SQL as the superuser, and gives the rows of its last statement. */
export async function query(url, text) {
  const client = new pg.Client(asSuperuser(url)).on('error', () => undefined);
  await client.connect();
  try {
    return [await client.query(text)].flat().at(-1).rows;
  } finally {
    await client.end();
  }
}

/** The same for a caller that cannot wait. Gives what psql prints. */
export function psql(url, script) {
  const words = ['--no-psqlrc', '--set=ON_ERROR_STOP=1', '--tuples-only', '--no-align', asSuperuser(url)];
  return execFileSync(join(PROGRAMS, 'psql'), words, { input: script, encoding: 'utf8', stdio: 'pipe' });
}

export const dumpOf = (url) =>
  execFileSync(join(PROGRAMS, 'pg_dump'), [asSuperuser(url)], { encoding: 'latin1', maxBuffer: 1 << 30 });

const SETTINGS = {
  listen_addresses: '127.0.0.1',
  unix_socket_directories: '',
  max_connections: 200,
  fsync: 'off',
  full_page_writes: 'off',
  lc_messages: 'C',
};

/** A PostgreSQL server on a free loopback port, in a folder of its own. Its password is in `PGPASSWORD`. */
export class Cluster {
  folder = mkdtempSync(join(tmpdir(), 'greenbar-postgres-'));
  data = join(this.folder, 'data');
  #options = { ...serverAccount(), cwd: this.folder };
  #server;
  #ended;

  /** Its `data` folder is still to be made. */
  static async unstarted(settings = {}) {
    return new Cluster(await freePort(), settings);
  }

  /** A running server. `settings` are those of postgresql.conf. */
  static async create(settings = {}) {
    const cluster = await Cluster.unstarted(settings);
    const password = (process.env.PGPASSWORD ||= randomBytes(12).toString('hex'));
    await cluster.run('initdb', [
      ...['--pgdata', cluster.data, '--username=postgres', '--no-sync', '--encoding=UTF8', '--locale=C'],
      ...['--auth=scram-sha-256', '--pwfile', cluster.file('password', password)],
      // Most servers do not sort by bytes, so a query that relies on it must fail here.
      ...['--locale-provider=icu', '--icu-locale=en-US'],
    ]);
    await cluster.start();
    await query(cluster.url(), `create role greenbar login password ${pg.escapeLiteral(password)}`);
    return cluster;
  }

  constructor(port, settings) {
    [this.port, this.settings] = [port, settings];
    this.#handOver(this.folder);
  }

  #handOver(path) {
    const { uid, gid } = this.#options;
    if (uid) chownSync(path, uid, gid);
    return path;
  }

  /** Writes a file that only the server can read, and gives its path. */
  file(name, content) {
    writeFileSync(join(this.folder, name), content, { mode: 0o600 });
    return this.#handOver(join(this.folder, name));
  }

  /** Runs one of the server's programs, such as `pg_ctl`, under the server's account. */
  run(program, words) {
    return promisify(execFile)(join(PROGRAMS, program), words, this.#options);
  }

  url(database = 'postgres') {
    return urlAt(this.port, database);
  }

  get pid() {
    return this.#server.pid;
  }

  /** Also starts it again, on the same port, after `stop`. */
  async start() {
    const settings = Object.entries({ ...SETTINGS, ...this.settings, port: this.port });
    const words = ['-D', this.data, ...settings.map(([name, value]) => `--${name}=${value}`)];
    const stdio = ['ignore', 'ignore', 'pipe'];
    this.#server = spawn(join(PROGRAMS, 'postgres'), words, { ...this.#options, stdio });
    // Each of the server's processes holds the pipe, so it closes when the last of them has ended.
    this.#ended = once(this.#server, 'close');
    this.log = '';
    await new Promise((resolve, reject) => {
      this.#server.stderr.on('data', (text) => {
        this.log += text;
        if (/ready to accept (read.only )?connections/.test(this.log.slice(-2000))) resolve();
      });
      this.#ended.then(() => reject(new Error(`PostgreSQL did not start:\n${this.log}`)), reject);
    });
  }

  /** SIGINT is an orderly shutdown. After SIGQUIT or SIGKILL, the next start recovers as from a crash. */
  async stop(signal = 'SIGINT') {
    this.#server?.kill(signal);
    await this.#ended;
  }

  /** `kill -9` of the server and of each of its processes, as when their machine dies. */
  killAll() {
    const children = outputOf('pgrep', '-P', String(this.pid)).split('\n').filter(Boolean);
    if (this.#server.kill('SIGKILL')) spawnSync('kill', ['-9', ...children]);
  }

  get ended() {
    return this.#ended;
  }

  /** A running standby that streams from this server. */
  async replica(settings = {}) {
    const replica = new Cluster(await freePort(), settings);
    const source = ['--dbname', asSuperuser(this.url()), '--checkpoint=fast'];
    await replica.run('pg_basebackup', [...source, '-D', replica.data, '--write-recovery-conf', '--no-sync']);
    await replica.start();
    return replica;
  }

  async remove() {
    await this.stop('SIGQUIT');
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** The server that tests share. */
const shared = (database = 'postgres') => urlAt(process.env.GREENBAR_TEST_PORT, database);

/** A new database, on the shared server unless another is given. It is a copy of `template`, which must be closed. */
export async function createDatabase({ template = 'template1', server = shared() } = {}) {
  const name = `site_${randomBytes(6).toString('hex')}`;
  await query(server, `create database ${name} owner greenbar template ${template} strategy file_copy`);
  return urlAt(new URL(server).port, name);
}

/** A new database that has this release's tables and no rows. */
export const migratedDatabase = () => createDatabase({ template: 'migrated' });

export const copyOfDatabase = (url, server) => createDatabase({ template: nameIn(url), server });

export const dropDatabase = (url) => query(shared(), `drop database if exists ${nameIn(url)} with (force)`);

/** Vitest's global setup: starts the shared server if a test of this run needs it. */
export async function setup({ vitest }) {
  if (!ON_POSTGRES && !vitest.state.getPaths().some((path) => path.includes('/test/postgres/'))) return;
  if (lacksPostgres())
    return console.warn('PostgreSQL is not installed, so the tests in test/postgres skip.');
  const cluster = await Cluster.create({ autovacuum: 'off' });
  process.env.GREENBAR_TEST_PORT = cluster.port;
  try {
    await query(shared(), 'create database migrated owner greenbar');
    await withPostgres(shared('migrated'), migrate);
  } catch (error) {
    await cluster.remove();
    throw error;
  }
  return () => cluster.remove();
}
