import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sql } from 'kysely';
import { withPostgres } from '#site/installation';
import { greenbar, lacksClient } from '#test/command';
import { Cluster, createDatabase, lacksPostgres, query } from '#test/postgres';
import { scratchDatabase, scratchFolder } from '#test/site';

/** One that signs itself, for the name `localhost`. */
function certificate() {
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(scratchFolder(), name));
  const words =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=localhost';
  execFileSync('openssl', [...words.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
  return { cert, key };
}

const usesTls = (url) =>
  withPostgres(url, async ({ reader }) => {
    const { rows } = await sql`select ssl from pg_stat_ssl where pid = pg_backend_pid()`.execute(reader);
    return rows[0].ssl === 1;
  });

describe.skipIf(lacksPostgres())('connecting to PostgreSQL', () => {
  test('the password comes from a variable or the password file, and is never kept or printed', async () => {
    const [url, directory, password] = [await scratchDatabase(), scratchFolder(), process.env.PGPASSWORD];
    const inUrl = await greenbar(directory, [
      'init',
      '--database',
      Object.assign(new URL(url), { password }).href,
    ]);
    expect(inUrl.stderr).toContain('Leave the password out of the URL');
    expect(inUrl.stderr).not.toContain(password);

    const file = join(scratchFolder(), 'pgpass');
    const env = { PGPASSWORD: undefined, PGPASSFILE: file };
    const init = () => greenbar(directory, ['init', '--all-time-zones', 'UTC', '--database', url], { env });
    expect((await init()).stderr).toContain('The database asks for a password');
    writeFileSync(file, `127.0.0.1:*:*:greenbar:${password}\n`, { mode: 0o600 });
    expect(await init()).toMatchObject({ status: 0, stderr: '' });
    expect(readFileSync(join(directory, 'database.url'), 'utf8')).toBe(`${url}\n`);
  });

  test('init takes only an empty database, and attach only an installation', async () => {
    const database = ['--database', await scratchDatabase()];
    const run = (command) => greenbar(scratchFolder(), [command, ...database]);
    expect((await run('attach')).stderr).toContain('There is no installation in postgresql://');
    expect((await run('init')).status).toBe(0);
    expect((await run('init')).stderr).toContain('Join it with "greenbar attach"');
    expect((await run('attach')).status).toBe(0);
  });

  test("another program's database is refused, and nothing is made in it", async () => {
    const url = await scratchDatabase(createDatabase);
    await query(url, 'create table books ()');
    await expect(withPostgres(url, async () => undefined)).rejects.toThrow("not Greenbar's, such as books");
    expect(await query(url, "select tablename from pg_tables where schemaname = 'public'")).toEqual([
      { tablename: 'books' },
    ]);
  });

  test.skipIf(lacksClient('openssl'))('sslmode means what it means to libpq', async () => {
    const cluster = await Cluster.create();
    onTestFinished(() => cluster.remove());
    const url = await createDatabase({ server: cluster.url() });
    expect(await usesTls(url)).toBe(false);
    await expect(usesTls(`${url}?sslmode=require`)).rejects.toThrow('does not support SSL');

    const [own, other] = [certificate(), certificate()];
    const [cert, key] = [
      cluster.file('cert', readFileSync(own.cert)),
      cluster.file('key', readFileSync(own.key)),
    ];
    Object.assign(cluster.settings, { ssl: 'on', ssl_cert_file: cert, ssl_key_file: key });
    await cluster.stop();
    await cluster.start();
    const named = url.replace('127.0.0.1', 'localhost');
    for (const [address, expected] of [
      [url, true],
      [`${url}?sslmode=allow`, false],
      [`${url}?sslmode=disable`, false],
      [`${url}?sslmode=require`, true],
      [`${url}?sslmode=verify-ca&sslrootcert=${own.cert}`, true],
      [`${named}?sslmode=verify-full&sslrootcert=${own.cert}`, true],
    ])
      expect(await usesTls(address), address).toBe(expected);
    for (const [address, cause] of [
      [`${url}?sslmode=require&sslrootcert=${other.cert}`, 'certificate'],
      [`${url}?sslmode=verify-full&sslrootcert=${own.cert}`, "does not match certificate's"],
      [`${url}?sslmode=verify-full`, 'Name it with sslrootcert'],
      [`${url}?sslmode=sometimes`, 'sslmode is one of'],
    ])
      await expect(usesTls(address), address).rejects.toThrow(cause);
  });
});
