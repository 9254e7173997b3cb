import Sqlite from 'better-sqlite3';
import { type Actor, SYSTEM } from '#domain/access/actor';
import { addUser } from '#domain/access/users';
import { generateCalendar } from '#domain/astra/records/calendar';
import { setClock } from '#domain/site/clock';
import type { Site } from '#domain/site/context';
import { ScriptedTerminal } from '#frontends/script/scripted-terminal';
import { hostFor } from '#screens/host';
import { createSite, databaseFileIn } from '#site/installation';
import { addDays } from '#values/day';
import type { Run } from './run.ts';

const TEACHERS_A_QUAL = 25;
/** Period 2025-13 is frozen, and due the day after. */
const TODAY = '2026-02-23';
const THIS_YEAR = 2025;
const DAYS_A_YEAR = 26 * 14;
const ADD_PERIOD =
  'insert or ignore into payPeriods values (:period, :term, :beginDate, :endDate, :finalDeadline, :rosterDue, :checkDate)';

interface Faculty {
  readonly teachers: number;
  readonly years: number;
  /** Their ids begin with it. With the campus, it keeps them apart from any teachers and classes on file. */
  readonly letter: string;
  readonly campus: string;
}

/**
 * Each teacher has two 12-point classes every fall and spring. Every tenth is a full-timer with a load of 12, whose
 * second class is overload: in turn paid and banked.
 */
const records = ({ teachers, letter, campus }: Faculty): string => `
  create temp table teachers as
    with recursive numbers(n) as (select 0 union all select n + 1 from numbers where n + 1 < ${teachers})
    select n, printf('${letter}%08d', n) employeeId, printf('B%04dA', n / ${TEACHERS_A_QUAL}) qual,
      printf('NAME%05d', n * 7919 % 100000) lastName, iif(n % 10, 'P1', 'L1') payClass, iif(n % 10, '56000', '52100') glCode
    from numbers;
  create index temp.teachersById on teachers (employeeId);
  create temp table terms as
    select term, min(endDate) startDate, max(endDate) endDate from payPeriods where term glob '*[12]' and period < '2026' group by term;
  insert into quals select distinct qual, 'DEPARTMENT ' || qual, 'DEPARTMENT ' || qual, '${campus}', 1 from teachers;
  insert into employees (employeeId, lastName, firstName, searchKey, payClass, homeQual, contract, load1, load2, status)
    select employeeId, lastName, 'PAT', lastName || ', PAT', iif(n % 10, 'P1', 'J1'), qual,
      iif(n % 10, null, 'FLEXIBLE'), iif(n % 10, null, 1200), iif(n % 10, null, 1200), 'active' from teachers;
  insert into rpas (employeeId, qual, payClass, glCode, startDate, endDate, hourlyRate)
    select employeeId, qual, payClass, glCode, first, last, 3750 from teachers,
      (select min(beginDate) first, max(endDate) last from payPeriods where period < '2026' group by substr(period, 1, 4));
  insert into signers select employeeId, employeeId, 'active' from teachers where n % ${TEACHERS_A_QUAL} < 2;
  insert into signerRanges select employeeId, qual, 'P', 1, 'both', 'both' from teachers where n % ${TEACHERS_A_QUAL} < 2;
  insert into classes (term, campus, reference, endTerm, course, title, searchKey, qual, points, startDate, endDate, enrolled, status)
    select term, '${campus}', 100000 + 2 * n + second, term, 'MTH101', 'ALGEBRA', 'MTH101 ALGEBRA', qual, 1200, startDate, endDate,
      iif(n % 50, 20, 0), 'open'
    from terms, teachers, (select 0 second union select 1) order by term, n, second;
  insert into assignments (id, employeeId, term, qual, classId, points, instructorOfRecord, enteredOn, changedOn)
    select id, printf('${letter}%08d', (reference - 100000) / 2), term, qual, id, points, 1, startDate, startDate from classes
    where campus = '${campus}';
  insert into portions (id, assignmentId, kind, payClass, glCode, points, designatedOn)
    select id, id, case when n % 10 then 'pay' when n % 20 then 'bank' else 'overload' end, payClass, glCode, points,
      iif(n % 10, null, enteredOn)
    from assignments cross join teachers using (employeeId) where n % 10 or id % 2 = 0;`;

/** Everything before 2025-13 is paid. Nine in ten of that period's rosters are authorized. */
const pay = ({ letter }: Faculty): string => `
  create temp view ownQuals as select qual from teachers;
  insert or ignore into periodReleases select period, date(rosterDue, '+1 day'), checkDate from payPeriods where period < '2025-13';
  create temp table schedule as
    select period, term, iif(period glob '*-09' or period glob '*-18', 136, 133) points, period < '2025-13' released
    from payPeriods where term glob '*[12]' and period < '2026';
  insert into rosters (period, qual, payClass, levelsNeeded, fingerprint, outcome)
    select period, qual, payClass, 1, '', iif(released, 'released', null)
    from schedule, (select distinct qual, payClass from teachers where n % 20 <> 10)
    where released or (period = '2025-13' and qual not glob '*9A') order by period, qual;
  insert into rosterSignatures
    select id, place, signerId, 'BENCH', 0, '${TODAY}' from rosters,
      (select 'preparer' place, '${letter}00000001' signerId union select 'level1', '${letter}00000010')
    where qual in ownQuals;
  create index temp.teachersByRoster on teachers (qual, payClass);
  insert into rosterLines (rosterId, employeeId, name, glCode, points, hours, absentHours, carriedHours, substituteHours, hourlyRate, gross)
    select id, employeeId, lastName || ', PAT', glCode, due, due * 4, 0, 0, 0, 3750, due * 150
    from (select id, employeeId, lastName, glCode, points * iif(n % 10, 2, 1) due
      from rosters cross join schedule using (period) cross join teachers using (qual, payClass) where n % 20 <> 10);
  insert into shares (portionId, period, points, rosterQual, rosterClass, rosterLineId, released)
    select portions.id, schedule.period, schedule.points, iif(kind = 'bank', null, a.qual), iif(kind = 'bank', null, portions.payClass),
      (select line.id from rosters cross join rosterLines line
        where (period, qual, payClass, rosterId, employeeId) = (schedule.period, a.qual, portions.payClass, rosters.id, a.employeeId)),
      released
    from portions cross join assignments a on a.id = assignmentId cross join schedule using (term)
    where a.qual in ownQuals;
  insert into bankEntries (employeeId, code, term, fromTerm, day, period, qual, banked, rate, userId)
    select employeeId, '10', term, term, '${TODAY}', period, qual, shares.points, 15000, 'BENCH'
    from portions cross join assignments on assignments.id = assignmentId cross join shares on portionId = portions.id
    where kind = 'bank' and released and qual in ownQuals;
  insert into periodCosts
    select period, qual, glCode, payClass, count(*), sum(points), sum(hours), 0, 0, sum(gross)
    from rosters cross join rosterLines on rosterId = rosters.id where outcome = 'released' and qual in ownQuals
    group by rosters.id, glCode;`;

/** Adds to an installation by raw SQL: the domain would take hours over ten years. */
export function fillCollege(file: string, faculty: Faculty): void {
  const database = new Sqlite(file);
  for (const pragma of ['cache_size = -400000', 'synchronous = OFF', 'foreign_keys = OFF'])
    database.pragma(pragma);
  const addPeriod = database.prepare(ADD_PERIOD);
  database.transaction(() => {
    for (let ago = 0; ago < faculty.years; ago++) {
      const firstCheck = addDays('2025-09-19', -DAYS_A_YEAR * ago);
      for (const period of generateCalendar(THIS_YEAR - ago, firstCheck)) addPeriod.run(period);
    }
    database.exec(records(faculty));
    database.exec(pay(faculty));
  })();
  database.pragma('wal_checkpoint(truncate)');
  database.close();
}

export interface College {
  readonly site: Site;
  readonly terminal: ScriptedTerminal;
}

/** A filled installation, with a coordinator at a terminal. */
export async function collegeOf(
  run: Run,
  { teachers, years }: { teachers: number; years: number },
): Promise<College> {
  const site = await createSite(run.scratchFolder(), { training: true, name: 'Bench', timeZone: 'UTC' });
  run.defer(() => site.close());
  fillCollege(databaseFileIn(site.directory), { teachers, years, letter: 'T', campus: '300' });
  const roles: Actor['roles'] = ['admin', 'astra-coordinator', 'astra-payroll', 'astra-faculty'];
  await site.change(SYSTEM, async (change) => {
    await setClock(change, `${TODAY} 09:00`);
    await addUser(change, {
      userId: 'COORD',
      roles,
      employeeId: 'T00000020',
      passwordHash: 'none',
      mustChangePassword: false,
    });
  });
  const terminal = await ScriptedTerminal.connect(hostFor(site, { waitsForWork: true }), {
    origin: 'local',
    userId: 'COORD',
  });
  run.defer(() => terminal.close());
  return { site, terminal };
}

/** Adds next fall's classes, which nobody teaches yet, and its calendar and RPAs. */
export function planNextFall(file: string): void {
  const database = new Sqlite(file);
  const addPeriod = database.prepare(ADD_PERIOD);
  for (const period of generateCalendar(THIS_YEAR + 1, '2026-09-18')) addPeriod.run(period);
  database.exec(`
    update classes set course = 'MTH' || (reference / 20);
    update rpas set endDate = '2027-08-20' where endDate > '${TODAY}';
    insert into classes (term, campus, reference, endTerm, course, title, searchKey, qual, points, startDate, endDate, status)
      select '20261', campus, reference + 100000, '20261', course, title, searchKey, qual, points, '2026-08-24', '2026-12-18', status
      from classes where term = '20251';`);
  database.close();
}
