import { createHash } from 'node:crypto';
import { SYSTEM } from '#domain/access/actor';
import { figuresOf } from '#domain/astra/bank/ledger';
import { loadCalendar } from '#domain/astra/distribution/period-states';
import { paidLines, payrollFileText } from '#domain/astra/payroll/payroll-file';
import { fingerprintOf, rosterLabel } from '#domain/astra/rosters/lines';
import { linesOfRosters } from '#domain/astra/rosters/signed-lines';
import type { Site } from '#domain/site/context';
import { databaseFileIn } from '#site/installation';
import { groupBy } from '#values/groups';
import { fillCollege } from '../college.ts';
import { withRawSql } from './raw-sql.ts';

const YEARS = 3;

/** What `verify` compares with the rosters: their fingerprints, and each released period's file. */
async function sealPeriods(site: Site): Promise<void> {
  const context = await site.read(SYSTEM);
  await withRawSql(site, async (database) => {
    const sign = database.prepare(`update rosters set fingerprint = ? where id = ? and fingerprint = ''`);
    const keep = database.prepare(`
      insert into outboxFiles (name, kind, content, createdEpochMilliseconds, sha256, state)
        select :name, kind, :content, createdEpochMilliseconds, :sha256, state from outboxFiles where kind = 'ASTRA payroll' limit 1
      on conflict (name) do update set content = :content, sha256 = :sha256 returning id`);
    const list = database.prepare('insert or replace into payrollFiles values (?, ?, ?, ?, ?, ?)');
    for (const { period, checkDate } of await loadCalendar(context)) {
      const signed = await linesOfRosters(
        context.db.selectFrom('rosters').where('rosters.period', '=', period),
      );
      for (const [id, lines] of groupBy(signed, (line) => line.rosterId)) sign.run(fingerprintOf(lines), id);
      const paid = await paidLines(context, [period]);
      if (paid.length === 0) continue;
      const content = Buffer.from(payrollFileText(checkDate, paid));
      const sha256 = createHash('sha256').update(content).digest('hex');
      const { id } = keep.get({ name: `astra-payroll-${period}.csv`, content, sha256 });
      const gross = paid.reduce((total, line) => total + line.gross, 0);
      list.run(period, id, checkDate, groupBy(paid, rosterLabel).size, paid.length, gross);
    }
  });
}

export async function growAstra(site: Site, teachers: number): Promise<void> {
  fillCollege(databaseFileIn(site.directory), { teachers, years: YEARS, letter: 'U', campus: '500' });
  await sealPeriods(site);
  await withRawSql(site, (database) =>
    database.exec(`
      insert into budgets select 2025, qual, glCode, 20000000 from (select distinct qual, glCode from rpas where employeeId glob 'U*')`),
  );
  await site.change(SYSTEM, async (change) => {
    const entries = change.db.selectFrom('bankEntries').selectAll().where('userId', '=', 'BENCH');
    for (const entry of await entries.orderBy('id').execute())
      change.audit('post', `bank ${entry.employeeId}`, figuresOf(entry));
  });
}
