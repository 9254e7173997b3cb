import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openDemo } from '#demo/install';
import { DEMO_TIME } from '#demo/part';
import { SYSTEM } from '#domain/access/actor';
import { loadCalendar } from '#domain/astra/distribution/period-states';
import { loadRoster } from '#domain/astra/rosters/roster';
import { auditEntries } from '#domain/audit/trail';
import { SET_UP_PATHS } from '#domain/site/set-up/progress';
import { signOnNotice } from '#domain/site/settings';
import { allKinds } from '#intake/registry';
import { registry } from '#screens/host';
import { exported, imported } from '#test/files';
import { greenbar } from '#test/command';
import { assign, sharesOf, sign } from '#test/astra/pay';
import { CLERK } from '#test/astra/college';
import { signedOn } from '#test/operator';
import { emptySite, scratchFolder } from '#test/site';

const NEWCOMER = 'T00000001';
/** Above the largest process id that any system gives. */
const NO_PROCESS = 2 ** 30;

describe('the demo college', () => {
  const directory = mkdtempSync(join(tmpdir(), 'greenbar-test-'));
  const open = (reset) => openDemo(directory, { reset, onBuild: () => (builds += 1) });
  let builds = 0;
  let site;

  beforeAll(async () => {
    const interrupted = join(directory, `.demo-draft-${NO_PROCESS}`);
    mkdirSync(interrupted);
    writeFileSync(join(interrupted, 'greenbar.db'), 'half made');
    site = await open(false);
  });

  afterAll(async () => {
    await site.close();
    rmSync(directory, { recursive: true });
  });

  test('clears away an interrupted build', () => {
    expect(readdirSync(directory).filter((name) => name.startsWith('.'))).toEqual([]);
  });

  test('has paid three periods, with one frozen and the next open', async () => {
    const calendar = await loadCalendar(await site.read(SYSTEM));
    expect(calendar.slice(9, 14).map(({ state }) => state)).toEqual([
      'paid',
      'paid',
      'paid',
      'frozen',
      'open',
    ]);
    expect(readdirSync(site.folder('outbox').path).filter((name) => /astra/i.test(name))).toHaveLength(3);
  });

  test('has exports that load into an empty site and come out the same', async () => {
    const empty = await emptySite(DEMO_TIME);
    const warnings = [];
    for (const { name } of allKinds) {
      const file = await exported(site, name);
      const loading = imported(empty, name, file, { onWarning: (text) => warnings.push(text) });
      // A return of funds rests on Pell, and ISIRs are no export. Its three amounts are left out.
      const facts = (text) => (name === 'withdrawals' ? text.replace(/(,\d+\.\d\d){3}/g, '') : text);
      expect(facts(await loading.then(() => exported(empty, name))), name).toBe(facts(file));
    }
    expect(warnings).toContainEqual(expect.stringContaining('cannot sign until they are given a PIN'));
    expect(warnings).toContainEqual(expect.stringContaining('uncollected pay held and not paid'));
    const unmarked = (await exported(site, 'assignments'))
      .split('\n')
      .filter((row) => /(Y,,|last_day)\s*$/.test(row));
    const another = unmarked
      .join('\n')
      .replace(/T\d{8}/, NEWCOMER)
      .replace(/Y,,\s*$/, 'N,,');
    await expect(imported(empty, 'assignments', another)).rejects.toThrow(
      'is cancelled and takes no assignment',
    );
  });

  test('has more waiting than the first menu holds, which cuts no code short', async () => {
    const operator = await signedOn(site, { userId: 'DEMO' });
    const [, ...words] = operator.screen
      .match(/^ Also .*/m)[0]
      .trim()
      .split(/ +/);
    expect(words.pop()).toBe('...');
    expect(registry.screens.map(({ code }) => code)).toEqual(expect.arrayContaining(words));
  });

  test('is set up in every application, with students to rehire and a W-2 to correct', async () => {
    const operator = await signedOn(site, { userId: 'DEMO' });
    for (const { code } of SET_UP_PATHS)
      expect((await operator.go(code)).screen).toContain('Set-up is complete');
    expect((await operator.go('FAO.U.CWRO')).screen.match(/L101/g)).toHaveLength(3);
    expect((await operator.go('SA.UT.WC')).screen).toContain('1 W-2 to correct');
  });

  test('has a notice that fits the sign-on screen', async () => {
    const lines = (await site.read(SYSTEM)).setting(signOnNotice).split('|');
    expect(lines.length).toBeLessThanOrEqual(10);
    expect(lines.filter((line) => line.length > 76)).toEqual([]);
  });

  test('has an audit trail that is searched by the ids that people know', async () => {
    const context = await site.read(SYSTEM);
    const { db } = context;
    const found = async (record) =>
      (await auditEntries(context, { record }, { offset: 0, limit: 5000 })).map(
        (entry) => `${entry.action} ${entry.record}`,
      );
    const first = (query) => query.selectAll().executeTakeFirstOrThrow();
    const assignment = await first(db.selectFrom('assignments').where('teamTaught', '=', 1));
    const section = await first(db.selectFrom('classes').where('id', '=', assignment.classId));
    for (const id of [assignment.employeeId, section.reference, section.course, section.qual])
      expect(await found(id), id).toContain(`change assignment ${assignment.id}`);

    const check = (status) => first(db.selectFrom('checks').where('status', '=', status));
    const [stopped, expired] = [await check('Reissued'), await check('Expired')];
    expect(await found(stopped.studentId)).toContain(`reissue approved check ${stopped.number}`);
    expect(await found(String(expired.number))).toContain('expire checks');
    expect(await found(String(stopped.number))).not.toContain('expire checks');
    const batch = await first(db.selectFrom('checkBatches').where('count', '>', 2));
    expect(await found(String(batch.firstNumber + 1))).toContain(`print check batch ${batch.id}`);
    const cleared = await first(db.selectFrom('bankItems').where('state', '=', 'cleared'));
    expect(await found(String(cleared.number))).toContainEqual(expect.stringMatching(/^import bank file/));

    const loan = await first(db.selectFrom('loans'));
    expect(await found(loan.studentId)).toContain(`answer loan ${loan.uniqueId}`);
    const { year, studentId, position, department } = await first(db.selectFrom('workStudyPositions'));
    expect(await found(department)).toContain(`add work-study position ${year} ${studentId} ${position}`);
  });

  test('leaves a class to assign and a roster to sign', async () => {
    expect(await assign(site, NEWCOMER, '100001', { term: '20252' })).toMatchObject({ missingRpa: false });
    expect(await sharesOf(site, NEWCOMER)).toBe('14:665 15:133 16:133 17:133 18:136');
    const key = { period: '2025-13', qual: 'B1100A', payClass: 'P1' };
    expect((await loadRoster(await site.read(SYSTEM), key)).signatures).toEqual({});
    expect((await sign(site, key, { preparer: '1111', level1: '2222' })).authorized).toBe(true);
  });

  test("staffs a department's next fall from the last in under 20 keys", async () => {
    const keys = 'AO<Enter>AS<Enter>CY<Enter>H2200A<Enter><PF5><PF10>';
    expect(keys.match(/<\w+>|./g).length).toBeLessThan(20);
    const operator = await signedOn(site, CLERK);
    await operator.type(keys);
    // Three full-timers have five classes each, and four part-timers five between them.
    expect(operator.message).toMatch(/20 assignments copied/);
    const teaching = async (term) =>
      (await exported(site, 'assignments'))
        .match(new RegExp(`(?<=^${term},400,7\\d+,)T\\d+,[\\d.]+`, 'gm'))
        .sort();
    expect(await teaching('20261')).toEqual(await teaching('20251'));
  });

  test('is built once, and the command says how to reach it', async () => {
    expect(await greenbar(directory, ['demo', '--build-only'])).toEqual({
      status: 0,
      stdout: `Other commands reach the demo with: greenbar --data ${directory}\n`,
      stderr: '',
    });
  });

  test('is built anew by a reset, which keeps the inbox and fills it again', async () => {
    writeFileSync(join(site.folder('inbox').path, 'mine.csv'), '');
    rmSync(join(site.folder('inbox').path, 'IDAP27OP.001'));
    await site.close();
    site = await open(true);
    expect([builds, await sharesOf(site, NEWCOMER), readdirSync(site.folder('inbox').path)]).toEqual([
      2,
      '',
      expect.arrayContaining(['mine.csv', 'IDAP27OP.001']),
    ]);
  });
});

test('a reset never replaces an installation that is not a demo', async () => {
  const site = await emptySite();
  await expect(openDemo(site.directory, { reset: true })).rejects.toThrow('not a demo');
  expect((await site.read(SYSTEM)).now.day).toBe('2006-01-03');
});

test("the demo is not built among somebody's files", async () => {
  const directory = scratchFolder();
  writeFileSync(join(directory, 'outbox'), 'mine');
  await expect(openDemo(directory, { reset: true })).rejects.toThrow('not empty');
  expect(readFileSync(join(directory, 'outbox'), 'utf8')).toBe('mine');
});
