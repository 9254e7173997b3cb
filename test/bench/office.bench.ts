import { insertRows } from '#db/statements';
import { SYSTEM } from '#domain/access/actor';
import { changeSetting } from '#domain/site/setting-list';
import { mostConnections } from '#domain/site/settings';
import { openSite } from '#site/installation';
import { cheapPasswordHash, gather, type Typist, waitsOfCrowd } from './support/crowd.ts';
import { Emulator } from './support/emulator.ts';
import { type Benchmark, type Figure, percentile } from './support/figure.ts';
import { largeSite, QUICK_SCALE } from './support/large-site.ts';
import type { Run } from './support/run.ts';
import { serveDemo } from './support/servers.ts';

/** Seconds from one key of a terminal to its next. */
const PACES = [10, 5, 1];

interface Secretary {
  readonly userId: string;
  readonly employeeId: string;
}

/** Each has a userid, a qual and a teacher to work on. */
async function hire(directory: string, count: number): Promise<Secretary[]> {
  const site = await openSite(directory);
  return site
    .change(SYSTEM, async (change) => {
      const { db } = change;
      await changeSetting(change, mostConnections.name, String(count + 100));
      const demo = await db.selectFrom('users').selectAll().where('userId', '=', 'DEMO').executeTakeFirst();
      const teachers = db.selectFrom('employees').selectAll().where('employeeId', 'like', 'U%');
      const hired = (await teachers.orderBy('employeeId').limit(count).execute()).map((each, index) => ({
        ...each,
        userId: `SEC${index}`,
      }));
      const passwordHash = cheapPasswordHash();
      await insertRows(
        db,
        'users',
        hired.map(({ userId }) => ({ ...demo, userId, passwordHash, employeeId: null })),
      );
      const grants = hired.flatMap(({ userId, homeQual }) => [
        { userId, kind: 'roles', value: 'astra-clerk' },
        { userId, kind: 'quals', value: homeQual },
      ]);
      await insertRows(db, 'userGrants', grants);
      return hired;
    })
    .finally(() => site.close());
}

/** Ten keys, round and round: a comment saved, two inquiries, and the menus between. The first `start` are not timed. */
async function secretary(
  run: Run,
  port: number,
  { userId, employeeId }: Secretary,
  start: number,
): Promise<Typist> {
  const emulator = await Emulator.signOn(run, port, userId);
  const go = (code: string, shows: string) => () =>
    emulator.press('Enter', { 'Direct command': code }, shows);
  const back = () => emulator.press('PF2', {}, 'Direct command');
  const round = [
    go('AO.AS', 'Assignment Menu'),
    () => emulator.press('Enter', { 'Code:': 'CO', 'EMP-ID': employeeId }, 'Enter each comment'),
    () => emulator.pressAtCursor('Enter', 'SEEN', 'successfully added'),
    back,
    go('AO.DI.IC', 'End of Data'),
    back,
    go('AO.DI.CO', 'SEEN'),
    back,
    go('AO.DI', 'Direct command'),
    go('AO', 'Main Menu'),
  ];
  let pressed = 0;
  const press = () => round[pressed++ % round.length]();
  while (pressed < start) await press();
  return press;
}

export default {
  about: '5,000 secretaries of the large site on 3270 terminals, one key in ten a save',
  engines: ['sqlite', 'postgres'],
  async measure(run) {
    const [count, scale, seconds] = run.quick ? [50, QUICK_SCALE, 1] : [5000, 1, 20];
    const site = await largeSite(run, scale);
    const hired = await hire(site.directory, count);
    const served = await serveDemo(run, site, ['--no-scheduler']);
    let arrived = 0;
    const crowd = await gather(count, () =>
      secretary(run, served.tn3270Port, hired[arrived], arrived++ % 10),
    );
    const figures: Figure[] = [];
    for (const pace of PACES) {
      const { waits, keysASecond } = await waitsOfCrowd(crowd, seconds, pace);
      const target = run.engine === 'sqlite' ? { atMost: 25 } : undefined;
      figures.push(
        {
          label: `p99 of ${count} terminals, each a key every ${pace} s`,
          value: percentile(waits, 0.99),
          unit: 'ms',
          target,
        },
        {
          label: 'keys answered',
          value: keysASecond,
          unit: 'a second',
          baseline: { label: 'those due', value: count / pace },
        },
      );
    }
    return [
      ...figures,
      {
        label: "the server's peak memory",
        value: served.peakMegabytes(),
        unit: 'MB',
        target: { atMost: 700 },
      },
    ];
  },
} satisfies Benchmark;
