import { departmentType } from '#domain/access/stored-users';
import { payPeriodsOnFile, storePayPeriod } from '#domain/work-study/calendar/pay-periods';
import { payrollEarningsOnFile } from '#domain/work-study/earnings/balances';
import { storeAllEarnings } from '#domain/work-study/earnings/post-earnings';
import { listPositions, phoneOnFile } from '#domain/work-study/positions/position';
import { storePosition } from '#domain/work-study/positions/store-position';
import { listedSupervisors, requirePhone, storeSupervisors } from '#domain/work-study/positions/supervisors';
import { warningsOn } from '#domain/work-study/positions/warnings';
import { allocationsOnFile, storeAllocation } from '#domain/work-study/setup/allocations';
import { searchAccounts, storeAccounts } from '#domain/work-study/setup/accounts';
import { listAwards, storeAwards } from '#domain/work-study/setup/awards';
import { searchDepartments, storeDepartments } from '#domain/work-study/setup/departments';
import { asGiven, jobsOnFile, storeJobs } from '#domain/work-study/setup/jobs';
import { listPackages, storePackage } from '#domain/work-study/setup/packages';
import {
  acceptedType,
  accountStatusType,
  accountType,
  allocationType,
  awardType,
  jobCodeType,
  jobTitleType,
  levelType,
  openingsType,
  packType,
  percentType,
  positionNumberType,
  unitNameType,
} from '#domain/work-study/types';
import { hoursType, moneyType, rateType } from '#values/hundredths';
import { ayrType } from '#values/sis-term';
import { counted } from '#values/text';
import { oneOf, text } from '#values/value-type';
import { type Column, column, optional } from '../columns.ts';
import { defineExport, defineKind } from '../kind.ts';
import { campus } from './aid/campuses.ts';
import { remarking } from './aid/warnings.ts';
import { employeeId } from './astra/shared-columns.ts';
import { studentId } from './students.ts';

const year = column.code(ayrType, '2025', {
  aliases: ['AYR', 'academic year'],
  about: 'The year of its fall; 2025-26 is read as 2025',
});
const pack = column.code(packType, 'A', { aliases: ['pack'], about: 'A, B or SUMMER' });
const department = column.id(departmentType, '5000000001', {
  aliases: ['department number', 'home department'],
  about: '10 digits',
});
const account = column.id(accountType, '1100000001', {
  aliases: ['GL account', 'account number'],
  about: '10 digits',
});
const jobCode = column.code(jobCodeType, 'L101.LIB', { aliases: ['job'] });
const position = column.amount(positionNumberType, '1', {
  aliases: ['pack yr'],
  about: 'Its Pack Yr number',
});
const allocation = column.amount(allocationType, '1500.00', { about: 'Whole dollars' });
const hourlyRate = column.amount(rateType, '16.00', { aliases: ['rate'] });

const percent = (sample: string, about: string): Column<number> =>
  column.amount(percentType, sample, { about });

const glAccounts = defineKind({
  name: 'gl-accounts',
  about: "The accounts that a department's share of work-study is charged to",
  after: ['departments'],
  key: ['account'],
  columns: {
    account,
    name: column.text(unitNameType, 'Library student wages', { aliases: ['account name'] }),
    status: optional(
      column.code(accountStatusType, 'A', {
        aliases: ['GLC status'],
        about: 'One letter. Only A, the default, takes new positions',
      }),
    ),
    department: optional({
      ...department,
      about: 'Whose account it is. Without it, any department may charge it',
    }),
  },
  storeMany: storeAccounts,
  rows: (context) => searchAccounts(context),
});

const departments = defineKind({
  name: 'departments',
  about: 'The departments that hire work-study students',
  key: ['department'],
  columns: { department, name: column.text(unitNameType, 'Library', { aliases: ['department name'] }) },
  storeMany: storeDepartments,
  rows: (context) => searchDepartments(context),
});

const supervisors = defineKind({
  name: 'work-study-supervisors',
  about: "Supervisors who are not among ASTRA's employees",
  key: ['employeeId'],
  columns: {
    employeeId: { ...employeeId, sample: 'S00000001' },
    lastName: column.text(text(60), 'Willow'),
    firstName: column.text(text(60), 'Wren'),
    phone: optional(column.code(text(20), '2135550100', { about: '4, 7 or 10 digits' })),
    status: optional(column.code(oneOf('active', 'inactive'), 'active')),
  },
  storeMany: storeSupervisors,
  rows: listedSupervisors,
});

const allocations = defineKind({
  name: 'work-study-allocations',
  about: "Each campus's federal funds for July to June",
  after: ['campuses'],
  key: ['year', 'campus'],
  columns: {
    year,
    campus: { ...campus, about: 'MAIN at a site with one campus' },
    amount: column.amount(moneyType, '250000.00', { about: 'Initial and supplemental together' }),
  },
  store: storeAllocation,
  rows: allocationsOnFile,
});

const years = defineKind({
  name: 'work-study-years',
  about: "Each package's dates and federal share",
  key: ['year', 'package'],
  columns: {
    year,
    package: pack,
    startDate: column.day('2025-07-01'),
    endDate: column.day('2026-05-13'),
    federalPercent: percent('75', 'A whole percentage'),
    offCampusFederalPercent: optional(percent('50', 'Without it, the same as on campus')),
  },
  store: storePackage,
  rows: (context) => listPackages(context),
});

const payPeriods = defineKind({
  name: 'work-study-pay-periods',
  about: 'The pay calendar that timesheets follow',
  key: ['periodEnd'],
  columns: {
    periodEnd: column.day('2025-09-12', { aliases: ['end date', 'period ending'] }),
    periodStart: column.day('2025-08-30', { aliases: ['start date', 'begin date'] }),
    dueDate: column.day('2025-09-15', { aliases: ['due'], about: 'By when timesheets should be certified' }),
    payDate: column.day('2025-09-19', { aliases: ['check date', 'payday'] }),
  },
  store: storePayPeriod,
  rows: payPeriodsOnFile,
});

const jobs = defineKind({
  name: 'work-study-jobs',
  about: 'The job codes approved for each department',
  after: ['departments', 'work-study-years'],
  key: ['year', 'department', 'jobCode'],
  columns: {
    year,
    department,
    jobCode,
    title: column.text(jobTitleType, 'Library Assistant I', { aliases: ['job title'] }),
    level: column.code(levelType, '1', { aliases: ['job level'] }),
    minRate: column.amount(rateType, '15.50', { aliases: ['minimum rate'] }),
    maxRate: column.amount(rateType, '17.00', { aliases: ['maximum rate'] }),
    openings: column.amount(openingsType, '4'),
    offCampus: optional(column.flag('N')),
    federalPercent: optional(percent('100', "Overrides the year's share")),
    communityService: optional(column.flag('N')),
    readingTutor: optional(
      column.flag('N', { about: 'Tutors children in reading, or works in family literacy' }),
    ),
    mathTutor: optional(column.flag('N')),
    forProfit: optional(column.flag('N', { about: 'The off-campus employer is a private business' })),
  },
  storeMany: storeJobs,
  rows: async (context) => (await jobsOnFile(context)).map(asGiven),
});

const awards = defineKind({
  name: 'work-study-awards',
  about: "Each student's award by package",
  after: ['students', 'work-study-years'],
  key: ['year', 'studentId', 'package'],
  columns: {
    year,
    studentId,
    package: pack,
    amount: column.amount(awardType, '2400.00', { aliases: ['award', 'amount awarded'] }),
    accepted: optional(column.code(acceptedType, 'Y', { about: 'Y or N; blank until the student answers' })),
  },
  retried: true,
  storeMany: async (change, rows, remark) => remarking(await storeAwards(change, rows), remark),
  rows: (context) => listAwards(context),
});

const assignments = defineKind({
  name: 'work-study-assignments',
  about: 'Positions as FAO.U.CWJA stores them, for a move in the middle of a year',
  after: ['employees', 'work-study-supervisors', 'gl-accounts', 'work-study-jobs', 'work-study-awards'],
  key: ['year', 'studentId', 'position'],
  columns: {
    year,
    studentId,
    position,
    package: pack,
    department,
    jobCode,
    glAccount: { ...account, aliases: ['account'] },
    allocation,
    hourlyRate,
    supervisorId: {
      ...employeeId,
      sample: 'S00000001',
      aliases: ['supervisor'],
      about: "The supervisor's employee id",
    },
    toPayroll: column.flag('Y', { aliases: ['transfer', 'transfer to payroll'] }),
    phone: optional(column.code(text(20), '2135550100', { about: '4, 7 or 10 digits' })),
    startDate: optional(column.day('2025-09-02', { about: 'Without it, the day of the import' })),
    closed: optional(
      column.flag('N', { about: 'For a position that comes over closed, and so takes no opening' }),
    ),
  },
  async store(change, row) {
    const phone =
      row.phone === undefined ? await phoneOnFile(change, row) : row.phone && requirePhone(change, row.phone);
    return storePosition(change, { ...row, phone, hiredOn: row.startDate, closed: row.closed ?? false });
  },
  async warning(context) {
    const doubtful = (await listPositions(context)).filter((each) => warningsOn(context, each).length > 0);
    if (doubtful.length === 0) return undefined;
    return `${counted(doubtful.length, 'position has', 'positions have')} a rate under the minimum wage or another department's account. FAO.R.CWRP marks them`;
  },
  rows: async (context) =>
    (await listPositions(context)).map((stored) => ({
      ...stored,
      toPayroll: stored.toPayroll === 1,
      startDate: stored.hiredOn,
      closed: stored.closedOn !== null,
    })),
});

const earnings = defineKind({
  name: 'work-study-earnings',
  about: 'What payroll paid for each position and pay period',
  after: ['work-study-assignments'],
  key: ['year', 'studentId', 'position', 'periodEnd'],
  columns: {
    year,
    studentId,
    position,
    periodEnd: column.day('2025-09-12', {
      aliases: ['period ending', 'pay period end'],
      about: "The period's last day. A last period may end after the work period",
    }),
    amount: column.amount(moneyType, '240.00', {
      aliases: ['earnings', 'gross'],
      about: 'The whole period: a second amount replaces the first',
    }),
    hours: optional(column.amount(hoursType, '15.00')),
  },
  storeMany: storeAllEarnings,
  rows: payrollEarningsOnFile,
});

const positions = defineExport({
  name: 'work-study-positions',
  about: 'Each position with what it has paid, and who pays it',
  columns: {
    year,
    studentId,
    position,
    department,
    jobCode,
    allocation,
    hourlyRate,
    paid: column.amount(moneyType, '240.00', {
      about: 'Paid to date: federal and department share together',
    }),
    federal: column.amount(moneyType, '180.00'),
    departmentShare: column.amount(moneyType, '60.00'),
    overage: column.amount(moneyType, '0.00', {
      about: "Earned beyond the allocation, and the department's alone",
    }),
  },
  rows: (context) => listPositions(context),
});

export default [
  glAccounts,
  departments,
  supervisors,
  allocations,
  years,
  payPeriods,
  jobs,
  awards,
  assignments,
  earnings,
  positions,
];
