import { spawnSync } from 'node:child_process';
import { rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SYSTEM, WORKING_ROLES } from '#domain/access/actor';
import { hashPassword } from '#domain/access/passwords';
import { addUser } from '#domain/access/users';
import { setClock } from '#domain/site/clock';
import type { Site } from '#domain/site/context';
import { receiveKind } from '#intake/receive-kind';
import { allImports } from '#intake/registry';
import { launcherPath } from '#machine/commands';
import { createSite } from '#site/installation';
import { Cluster, createDatabase } from '../support/postgres.ts';
import { Bystanders } from './support/bystanders.ts';
import { type Demo, DURABLE } from './support/demo.ts';
import { type Benchmark, type Figure, isMet, millisecondsOf, percentile } from './support/figure.ts';
import { TODAY, writeImportFile } from './support/import-files.ts';
import { readyCommand } from './support/peak-memory.ts';
import type { Run } from './support/run.ts';
import { DEMO_USER, serveDemo } from './support/servers.ts';
import { twinOf } from './support/twin.ts';

const WORST_SHOWN = 3;
/** The time of a shorter file, such as a calendar or a table of rates, is that of running its code for the first time. */
const FEWEST_ROWS_COMPARED = 1000;
/** So a shorter time cannot be told from it. */
const START_UP_VARIES_MILLISECONDS = 50;
/** A quick run has no time to start a process for each kind. */
const QUICK_COMMANDS = ['classes', 'checks', 'bank-file', 'isir-layouts'];

interface Loaded {
  readonly label: string;
  readonly rows: number;
  readonly milliseconds: number;
  readonly megabytes: number;
  readonly rawMilliseconds: number;
}

type BareSite = Demo & { readonly site: Site };

async function bareSite(run: Run, cluster: Cluster | undefined): Promise<BareSite> {
  const url = cluster && (await createDatabase({ server: cluster.url() }));
  const site = await createSite(run.scratchFolder(), {
    training: true,
    name: 'Bench',
    timeZone: 'UTC',
    database: url,
  });
  run.defer(() => site.close());
  const user = { userId: DEMO_USER.userId, roles: WORKING_ROLES, mustChangePassword: false };
  const passwordHash = await hashPassword(DEMO_USER.password);
  await site.change(SYSTEM, async (change) => {
    await setClock(change, TODAY);
    await addUser(change, { ...user, passwordHash });
  });
  return { site, directory: site.directory, url, cluster };
}

/** On SQLite the time is that of its own processor, which is steady. On PostgreSQL a server does part of the work. */
function readyImport(run: Run, { directory }: Demo, words: readonly string[]) {
  const command = readyCommand(['--data', directory, 'import', ...words]);
  return async () => {
    const start = performance.now();
    const { stdout, megabytes, processorMilliseconds } = await command();
    return {
      stdout,
      megabytes,
      milliseconds: run.engine === 'sqlite' ? processorMilliseconds : performance.now() - start,
    };
  };
}

/** What the command takes to load a file that has no rows. */
async function startUpMilliseconds(run: Run, demo: Demo): Promise<number> {
  const path = join(run.scratchFolder(), 'holidays.csv');
  writeFileSync(path, 'date,name\n');
  const samples = [];
  while (samples.length < (run.quick ? 1 : 5))
    samples.push((await readyImport(run, demo, ['holidays', path])()).milliseconds);
  return percentile(samples, 0.5);
}

/** Loads every kind into a new site that is being served, with `share` of each file's full size. */
async function loadAll(run: Run, cluster: Cluster | undefined, share: number): Promise<[Loaded[], Figure[]]> {
  const bare = await bareSite(run, cluster);
  const rawInserts = await twinOf(run, bare, await bareSite(run, cluster));
  const bystanders = await Bystanders.arrive(run, await serveDemo(run, bare, ['--no-scheduler']));
  const startUp = await bystanders.during('an empty file', () => startUpMilliseconds(run, bare));
  const path = join(run.scratchFolder(), 'file');
  const loaded: Loaded[] = [];
  for (const kind of allImports) {
    const { rows, options } = await writeImportFile(bare.site, kind.name, share, path);
    const label = `${rows} ${kind.name}`;
    if (run.quick && !QUICK_COMMANDS.includes(kind.name)) {
      await receiveKind(bare.site, SYSTEM, kind, path, {});
      await rawInserts();
      continue;
    }
    const { stdout, megabytes, milliseconds } = await bystanders.during(
      label,
      readyImport(run, bare, [kind.name, path, ...options]),
    );
    if (/\b0 (added, 0 changed|checks reconciled|staged|unmatched)/.test(stdout))
      throw new Error(`Nothing was stored: ${stdout}`);
    rmSync(path);
    loaded.push({
      ...{ label, rows, megabytes, rawMilliseconds: await rawInserts() },
      milliseconds: Math.max(START_UP_VARIES_MILLISECONDS, milliseconds - startUp),
    });
  }
  return [loaded, bystanders.figures()];
}

/** Every miss, and at least the worst few. */
function worstOf(figures: readonly Figure[]): Figure[] {
  const size = ({ value, baseline }: Figure): number => value / (baseline?.value ?? 1);
  return figures
    .toSorted((first, second) => size(second) - size(first))
    .filter((figure, place) => place < WORST_SHOWN || !isMet(figure));
}

async function refusalMilliseconds(run: Run, { directory }: Demo): Promise<number> {
  const path = join(run.scratchFolder(), 'file.csv');
  writeFileSync(path, '');
  truncateSync(path, 501_000_000);
  const words = ['--max-old-space-size=300', launcherPath(), '--data', directory, 'import', 'classes', path];
  return millisecondsOf(async () => {
    const { stderr } = spawnSync(process.execPath, words, { encoding: 'utf8' });
    if (!stderr.includes('larger than')) throw new Error(`The file was not refused for its size: ${stderr}`);
  });
}

export default {
  about: 'a file of every kind through the command, beside a served site and raw inserts of the same rows',
  engines: ['sqlite', 'postgres'],
  async measure(run) {
    const cluster = run.engine === 'postgres' ? await Cluster.create(DURABLE) : undefined;
    run.defer(() => cluster?.remove());
    const share = run.quick ? 0.01 : 1;
    const [whole, meanwhile] = await loadAll(run, cluster, share);
    const [tenth] = run.quick ? [whole] : await loadAll(run, cluster, share / 10);
    const compared = whole.flatMap((each, place) =>
      each.rows >= FEWEST_ROWS_COMPARED ? { ...each, small: tenth[place] } : [],
    );
    const time = ({ label, milliseconds }: Loaded) => ({ label, value: milliseconds, unit: 'ms' });
    const memory = ({ label, megabytes }: Loaded) => ({
      label: `memory for ${label}`,
      value: megabytes,
      unit: 'MB',
    });
    const against = (label: string, value: number, times: number) => ({
      baseline: { label, value },
      target: { times },
    });
    const toRaw = compared.map((each) => ({
      ...time(each),
      ...against('raw inserts', each.rawMilliseconds, 10),
    }));
    return [
      {
        label: `of ${compared.length} kinds, within 10 x raw inserts`,
        value: toRaw.filter(isMet).length,
        unit: 'kinds',
      },
      ...worstOf(toRaw),
      ...toRaw.filter(
        (figure) => isMet(figure) && / (checks|classes|bank-file|work-study-earnings)$/.test(figure.label),
      ),
      ...worstOf(
        whole
          .filter(({ rows }) => rows < FEWEST_ROWS_COMPARED)
          .map((each) => ({ ...time(each), target: { atMost: 500 } })),
      ),
      ...worstOf(
        compared.map((each) => ({
          ...time(each),
          ...against(each.small.label, each.small.milliseconds, 12),
        })),
      ),
      ...worstOf(whole.map((each) => ({ ...memory(each), target: { atMost: 250 } }))),
      ...worstOf(
        compared.map((each) => ({
          ...memory(each),
          ...against(each.small.label, each.small.megabytes, 1.5),
        })),
      ),
      ...meanwhile,
      {
        label: 'refusing 501 MB',
        value: await refusalMilliseconds(run, await bareSite(run, cluster)),
        unit: 'ms',
        target: { atMost: 1000 },
      },
    ];
  },
} satisfies Benchmark;
