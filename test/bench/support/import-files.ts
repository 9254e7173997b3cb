// A made-up file of each kind that `greenbar import` takes. Each refers to the records of those before it.
import { appendFileSync, writeFileSync } from 'node:fs';
import { isirFile, madeUpIsir } from '#demo/aid-applicants';
import { madeUpName } from '#demo/part';
import { SYSTEM } from '#domain/access/actor';
import { generateCalendar } from '#domain/astra/records/calendar';
import type { Site } from '#domain/site/context';
import { csvText } from '#formats/csv';
import { headerOf } from '#intake/columns';
import { isirPositions } from '#intake/isir-layouts';
import { allKinds } from '#intake/registry';
import { addDays } from '#values/day';

/** The samples of the kinds' columns are right on this day. */
export const TODAY = '2026-01-02 09:00';

/** The rows of each kind's file at full size. */
const ROWS = {
  ...{ campuses: 20, 'aid-terms': 200, programs: 5000, students: 50_000, enrollments: 50_000 },
  ...{ 'pell-disbursements': 10_000, loans: 5000, 'aid-awards': 20_000, 'aid-progress': 20_000 },
  ...{ withdrawals: 5000, isirs: 20_000, 'isir-layouts': 100 },
  ...{ 'pay-periods': 250, quals: 5000, employees: 10_000, rpas: 10_000, classes: 100_000 },
  ...{ assignments: 10_000, 'bank-balances': 5000, tasks: 5000, 'points-paid': 5000, budgets: 5000 },
  ...{ signers: 5000, holidays: 200, users: 5000 },
  ...{ centers: 120, 'corps-students': 60_000, 'deposit-accounts': 20_000, separations: 10_000 },
  ...{ advances: 20_000, allotments: 10_000, bonuses: 10_000, 'opening-balances': 20_000 },
  ...{ 'pay-rates': 100, 'alternate-addresses': 20_000, 'daily-status': 50_000, placements: 10_000 },
  ...{ withholding: 20_000, 'tax-tables': 100, 'uncollected-pay': 5000 },
  ...{ checks: 300_000, 'bank-file': 60_000, 'ach-returns': 5000 },
  ...{ departments: 5000, 'gl-accounts': 5000, 'work-study-supervisors': 5000 },
  ...{ 'work-study-allocations': 20, 'work-study-years': 20, 'work-study-pay-periods': 260 },
  ...{ 'work-study-jobs': 5000, 'work-study-awards': 10_000, 'work-study-assignments': 5000 },
  'work-study-earnings': 20_000,
};

const digits = (value: number, width: number): string => String(value).padStart(width, '0');
const dollars = (index: number): string => `${20 + (index % 480)}.${digits((index * 37) % 100, 2)}`;
const ssn = (index: number): string => String(900_000_000 + ((index * 7919) % 1_000_003));
const lastName = (index: number): string => `${madeUpName(index).lastName} ${digits(index % 997, 3)}`;
const person = (index: number) => ({ lastName: lastName(index), firstName: madeUpName(index).firstName });
const studentId = (index: number): string => String(9_000_000_000 + index);
const corpsId = (index: number): string => String(1_000_000 + index);
const employeeId = (index: number): string => `T${digits(index + 1, 8)}`;
const department = (index: number): string => String(5_000_000_000 + index);
const account = (index: number): string => String(1_100_000_000 + index);
const campus = (index: number): string => `NORTH${index || ''}`;
const reference = (index: number): string => String(100_000 + index);
const isFullTimer = (index: number): boolean => index % 10 === 9;
const NO_LOADS = { contract: '', load1: '', load2: '', load3: '', load4: '' };

/** What differs from the samples in row `index` of each table. `count` gives the rows of another kind's file. */
function tables(count: (kind: string) => number) {
  const qual = (index: number): string => `B${digits(index % count('quals'), 4)}A`;
  const center = (index: number): string => String(980_000 + (index % count('centers')) * 100);
  const teacher = (index: number) => ({ employeeId: employeeId(index), qual: qual(index) });
  const student = (index: number) => ({ studentId: studentId(index) });
  const corps = (index: number) => ({ studentId: corpsId(index) });
  const item = (index: number) => ({ ...corps(index), reference: `R-${index}` });
  return {
    campuses: (index) => ({
      campus: campus(index),
      schoolCode: digits(90_000 + index, 6),
      routingId: String(99_990_000 + index),
      opeId: digits(9_000_000 + index * 100, 8),
    }),
    'aid-terms': (index) => {
      const year = 2026 + Math.floor(index / count('campuses'));
      return {
        ...{ campus: campus(index % count('campuses')), term: `${year}1`, censusDate: `${year}-01-16` },
        ...{ startDate: `${year}-01-02`, endDate: `${year}-05-15` },
        ...{ breakStart: `${year}-03-07`, breakEnd: `${year}-03-15` },
      };
    },
    programs: (index) => ({ program: `BS-${index}` }),
    students: (index) => ({ ...student(index), ...person(index), ssn: ssn(index) }),
    enrollments: (index) => ({ ...student(index), program: `BS-${index % count('programs')}` }),
    'pell-disbursements': student,
    loans: (index) => ({ ...student(index), uniqueId: `0999990000X${digits(index, 6)}` }),
    'aid-awards': student,
    'aid-progress': student,
    withdrawals: student,

    'pay-periods': (index) => {
      const ago = Math.floor(index / 25);
      return generateCalendar(2025 - ago, addDays('2025-09-19', -364 * ago))[index % 25];
    },
    quals: (index) => ({ qual: qual(index), name: `DEPARTMENT ${index}` }),
    employees: (index) => ({
      ...{ employeeId: employeeId(index), homeQual: qual(index), ...person(index), ssn: ssn(index) },
      ...(isFullTimer(index) ? {} : { payClass: 'P1', ...NO_LOADS }),
    }),
    rpas: teacher,
    classes: (index) => ({
      ...{ reference: reference(index), qual: qual(index), course: `MTH${100 + (index % 800)}` },
      ...{ title: `TOPICS ${index % 5000}`, room: `B-${index % 400}` },
    }),
    assignments: (index) => ({ ...teacher(index), reference: reference(index) }),
    'bank-balances': (index) => ({
      employeeId: employeeId(10 * Math.floor(index / 5) + 9),
      term: `${2020 + (index % 5)}1`,
      points: '3.00',
    }),
    tasks: teacher,
    'points-paid': (index) => {
      const partTimer = index + Math.floor(index / 9);
      const assigned = { campus: '300', reference: reference(partTimer), taskCode: '', sequence: '' };
      return { employeeId: employeeId(partTimer), ...assigned, pointsPaid: '1.00' };
    },
    budgets: (index) => ({ qual: qual(index) }),
    signers: (index) => ({ employeeId: employeeId(index), qualRange: qual(index) }),
    holidays: (index) => ({ date: addDays('2026-07-03', 30 * index) }),
    users: (index) => ({ userId: `U${index}`, employeeId: employeeId(index) }),

    centers: (index) => ({ center: center(index), name: `Center ${index}`, accountNumber: `100${index}` }),
    'corps-students': (index) => ({
      ...{ ...item(index), ...person(index), ssn: ssn(index), center: center(index) },
      address1: `${index % 9000} Example Lane`,
    }),
    'deposit-accounts': (index) => ({ ...corps(index), accountNumber: String(200_000_000 + index) }),
    separations: (index) => ({ ...item(index), transferredToCenter: '' }),
    advances: (index) => ({ ...item(index), center: center(index), amount: dollars(index) }),
    allotments: item,
    bonuses: item,
    'opening-balances': (index) => ({ ...corps(index), center: '', carryForward: '' }),
    'pay-rates': (index) => ({ effectiveDate: addDays('2025-01-01', 90 * index) }),
    'alternate-addresses': corps,
    'daily-status': corps,
    placements: corps,
    withholding: corps,
    'tax-tables': (index) => ({ effectiveDate: `${2030 + index}-01-01` }),
    'uncollected-pay': corps,
    // The oldest four in five have cleared. The bank's file pays the rest.
    checks: (index) => ({
      ...{ checkNumber: String(1_000_000 + index), amount: dollars(index) },
      ...{ ...corps(index % count('corps-students')), payee: `Tess ${lastName(index % 60_000)}` },
      issueDate: addDays('2025-12-01', -Math.floor((count('checks') - index) / 2500)),
      ...(index < count('checks') - count('bank-file')
        ? { clearedDate: '2025-12-15' }
        : { status: '', clearedDate: '' }),
    }),

    departments: (index) => ({ department: department(index), name: `Department ${index}` }),
    'gl-accounts': (index) => ({ account: account(index), department: department(index) }),
    'work-study-supervisors': (index) => ({ employeeId: `S${digits(index, 8)}`, ...person(index) }),
    'work-study-allocations': (index) => ({ campus: campus(index) }),
    'work-study-years': (index) => ({
      ...{ year: String(2025 - index), startDate: `${2025 - index}-07-01` },
      endDate: `${2026 - index}-05-13`,
    }),
    'work-study-pay-periods': (index) => {
      const periodEnd = addDays('2025-12-19', -14 * index);
      const [periodStart, dueDate, payDate] = [-13, 3, 7].map((days) => addDays(periodEnd, days));
      return { periodEnd, periodStart, dueDate, payDate };
    },
    'work-study-jobs': (index) => ({ department: department(index) }),
    'work-study-awards': student,
    'work-study-assignments': (index) => ({
      ...{ ...student(index), department: department(index), glAccount: account(index) },
      supervisorId: employeeId(index),
    }),
    'work-study-earnings': (index) => ({
      ...student(index % count('work-study-assignments')),
      periodEnd: addDays('2025-09-12', 14 * Math.floor(index / count('work-study-assignments'))),
    }),
  };
}

const times = <T>(rows: number, make: (index: number) => T): T[] =>
  Array.from({ length: rows }, (_, index) => make(index));

const isirOf = (aidYear: number, index: number): string =>
  madeUpIsir(
    aidYear,
    { ...person(index), studentId: studentId(index), ssn: ssn(index), birthDate: '2005-04-17' },
    { sai: index % 9000, versionFlag: '1' },
  );

/** One batch of returns, of entries that this site never sent: each is listed for a person. */
function achReturns(rows: number): string {
  const entries = times(rows, (index) => {
    const trace = `99999999${digits(index, 7)}`;
    return [
      `621999999992${digits(index, 17)}${digits(3232, 10)}${corpsId(index).padEnd(15)}${'SOME PAYEE'.padEnd(24)}1${trace}`,
      `799R03${trace}      99999999${''.padEnd(44)}${trace}`,
    ];
  });
  const totals = `${digits((99_999_999 * rows) % 1e10, 10)}${digits(0, 12)}${digits(3232 * rows, 12)}`;
  const records = [
    '101 999999992 9990000142601020600A094101',
    `5220${'EXAMPLE CORPS'.padEnd(36)}1990000001PPD${'PAYROLL'.padEnd(16)}251226   1999999990000001`,
    ...entries.flat(),
    `8220${digits(2 * rows, 6)}${totals}${'1990000001'.padEnd(35)}999999990000001`,
    `9000001${digits(Math.ceil((2 * rows + 4) / 10), 6)}${digits(2 * rows, 8)}${totals}`,
  ];
  return records.map((record) => `${record.padEnd(94)}\r\n`).join('');
}

export interface ImportFile {
  readonly rows: number;
  /** For the command, after the file's name. */
  readonly options: readonly string[];
}

/** Writes the kind's file to `path`, with `share` of its full size. */
export async function writeImportFile(
  site: Site,
  name: string,
  share: number,
  path: string,
): Promise<ImportFile> {
  // The calendars are whole years, and every table has a row.
  const count = (kind: string): number =>
    Math.max(kind === 'pay-periods' ? 25 : 1, Math.round(ROWS[kind] * share));
  const rows = count(name);
  const written = (text: string, options: string[] = []): ImportFile => {
    writeFileSync(path, text);
    return { rows, options };
  };
  if (name === 'ach-returns') return written(achReturns(rows));
  if (name === 'isirs') {
    const file = written('');
    for (let index = 0; index < rows; index++) appendFileSync(path, `${isirOf(2026, index)}\r\n`);
    return file;
  }
  if (name === 'isir-layouts') {
    const positions = await isirPositions.rows(await site.read(SYSTEM), {});
    writeFileSync(`${path}.isirs`, isirFile(2028, [`8${isirOf(2027, 0).slice(1)}`]));
    const lines = positions.map(({ field, start, end }) => ['2028', field, String(start), String(end)]);
    const file = written(csvText([['aid_year', 'field', 'start', 'end'], ...lines]), [
      '--sample',
      `${path}.isirs`,
    ]);
    return { ...file, rows: lines.length };
  }
  if (name === 'bank-file') {
    const paid = times(rows, (row) => count('checks') - rows + row).map(
      (index) => `12/${10 + (index % 20)}/2025,CHECK ${1_000_000 + index},-${dollars(index)}\n`,
    );
    return written(`Date,Description,Amount\n${paid.join('')}`);
  }
  const [kind, varied] = [allKinds.find((each) => each.name === name), tables(count)[name]];
  if (!kind || !varied || !rows) throw new Error(`The benchmark has no file of the kind ${name}`);
  // A PIN or a password is hashed slowly on purpose.
  const columns = Object.entries(kind.columns).filter(([, { secret }]) => !secret);
  const lines = times(rows, (index) => {
    const own = varied(index);
    return columns.map(([column, { sample }]) => own[column] ?? sample);
  });
  return written(csvText([columns.map(([column]) => headerOf(column)), ...lines]));
}
