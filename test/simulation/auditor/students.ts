import { centsOf, differences, noRows } from './books.ts';

export default {
  'Work-study allocations stay within the award': noRows(`
    select year, studentId, package from workStudyPositions left join workStudyAwards using (year, studentId, package)
    group by 1, 2, 3 having sum(allocation) > coalesce(amount, 0)`),

  'A position is paid its postings, up to its allocation': noRows(`
    select position.id from workStudyPositions position left join workStudyPostings posting on positionId = position.id
    group by position.id having position.federal + position.departmentShare > allocation
      or position.federal <> total(posting.federal)
      or position.federal + position.departmentShare + position.overage <> total(amount)`),

  'The federal share is rounded down': noRows(`
    select id from workStudyPostings where reverses is null
      and federal <> (amount - overage) * federalPercent / 100`),

  "A pay period's earnings count once": noRows(`
    select positionId, periodEnd from workStudyPostings group by 1, 2 having sum(iif(reverses is null, 1, -1)) > 1`),

  "Payroll has each sent position's present terms": (books) => {
    const latest = new Map(
      books
        .csv(/^cws-transfer-/)
        .sort((first, second) => first.file.localeCompare(second.file, 'en', { numeric: true }))
        .map((row) => [`${row.year} ${row.student_id} ${row.position}`, row]),
    );
    return books
      .rows('select * from workStudyPositions where sentOn is not null and not unsent')
      .filter((position) => {
        const row = latest.get(`${position.year} ${position.studentId} ${position.position}`);
        return (
          centsOf(row?.allocation) !== position.allocation ||
          centsOf(row?.hourly_rate) !== position.hourlyRate
        );
      });
  },

  "An ISIR is loaded onto the student it names, or by an officer's choice": noRows(`
    select isirs.id from isirs left join students using (studentId) where isirs.state = 'loaded' and linkedBy is null
      and (isirs.ssn is not students.ssn or isirs.birthDate is not students.birthDate)`),

  'Pell is the sum of its terms, within the award': noRows(`
    select studentId, aidYear from pellAwards award where total > amount
      or total <> (select total(pell) from aidTerms where studentId = award.studentId and aidYear = award.aidYear)`),

  'The Common Records hold each Pell award that was reported': (books) =>
    differences(
      books
        .rows(
          `select name, amount from pellReports join codDocuments on codDocuments.id = codDocumentId
           join outboxFiles on outboxFiles.id = outboxFileId`,
        )
        .map(({ name, amount }) => `${name} ${amount}`),
      books
        .files(/^CRPG/)
        .flatMap((name) =>
          [...String(books.bytes(name)).matchAll(/<FinancialAwardAmount>([\d.]+)/g)].map(
            ([, dollars]) => `${name} ${centsOf(dollars)}`,
          ),
        ),
    ),

  'A loan is the sum of its disbursements, within the cost less other aid': noRows(`
    select id from loans where cancelledDate is null and (amount > cost - otherAid
      or amount <> (select total(amount) from loanDisbursements where loanId = loans.id))`),
};
