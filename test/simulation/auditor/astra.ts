import { centsOf, differences, noRows } from './books.ts';

const RELEASED_LINES = `rosterLines line join rosters roster on roster.id = rosterId and outcome = 'released'`;

export default {
  'Shares add up to their points': noRows(`
    select id, portions.points, total(shares.points) shared from portions left join shares on portionId = id
    group by id having shared <> portions.points or min(shares.points) < 0`),

  'No more is distributed than assigned': noRows(`
    select assignmentId from portions join assignments on assignments.id = assignmentId
    group by assignmentId having sum(portions.points) > assignments.points`),

  'No share is left behind in a released period': noRows(`
    select portionId, period from shares join periodReleases using (period) where not released and points > 0`),

  'A released share is on a roster line of its teacher': noRows(`
    with shared as (
      select employeeId, period, qual, payClass, glCode, sum(shares.points) points
      from shares join portions on portions.id = portionId join assignments on assignments.id = assignmentId
      where released and kind <> 'bank' and shares.points > 0 group by 1, 2, 3, 4, 5
    ), paid as (
      select employeeId, period, qual, payClass, glCode, sum(points) from ${RELEASED_LINES}
      where points > 0 group by 1, 2, 3, 4, 5
    )
    select * from (select * from shared except select * from paid)
    union all select * from (select * from paid except select * from shared)`),

  'A released roster has its signatures, from people whom it does not pay': noRows(`
    select id from rosters where outcome = 'released' and (
      (select count(distinct signerId) from rosterSignatures where rosterId = rosters.id) <= levelsNeeded
      or exists (select 1 from rosterSignatures join rosterLines using (rosterId)
        where rosterId = rosters.id and place <> 'preparer' and signerId = employeeId))`),

  'The payroll files pay each released line once': (books) =>
    differences(
      books
        .rows(`select period, qual, employeeId, glCode, gross from ${RELEASED_LINES}`)
        .map((line) => Object.values(line).join(' ')),
      books
        .csv(/^astra-payroll-/)
        .map((row) => [row.period, row.qual, row.employee_id, row.gl_code, centsOf(row.gross)].join(' ')),
    ),

  'Gross is the hours worked at the hourly rate': (books) =>
    books.csv(/^astra-payroll-/).filter((row) => {
      const hours = 4 * centsOf(row.points) - centsOf(row.absent_hours) + centsOf(row.substitute_hours);
      return hours < 0 || centsOf(row.gross) !== Math.floor((hours * centsOf(row.hourly_rate) + 50) / 100);
    }),

  'Banked overload is posted once': noRows(`
    select employeeId, period from (
      select employeeId, period, shares.points from shares
      join portions on portions.id = portionId join assignments on assignments.id = assignmentId
      where released and kind = 'bank'
      union all select employeeId, period, -banked from bankEntries where code = '10'
    ) group by 1, 2 having sum(points) <> 0`),

  "No term's bank is overdrawn": noRows(`
    select employeeId, fromTerm from bankEntries where fromTerm is not null
    group by 1, 2 having sum(banked - used - reserved) < 0 or sum(reserved) < 0`),
};
