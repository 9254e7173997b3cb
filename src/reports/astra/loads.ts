import {
  highAdministrativeLoads,
  highOverloads,
  highPartTimeLoads,
  instructorsByQual,
  priorOverloads,
  shortLoads,
  undesignatedOverloads,
} from '#domain/astra/reporting/loads';
import { serviceHours } from '#domain/astra/reporting/service-hours';
import type { TermAndScope } from '#domain/astra/reporting/workloads';
import type { Context } from '#domain/site/context';
import { column } from '../report.ts';
import { EMPLOYEE_COLUMNS, facultyReport } from './term-report.ts';

export const facultySummary = facultyReport({
  code: 'AO.RP.FA',
  title: 'Faculty Assignment Summary',
  query: instructorsByQual,
  columns: {
    ...EMPLOYEE_COLUMNS,
    payClass: column.text('Pay\nClass', 2),
    load: column.amount('Contract\nLoad'),
    inLoad: column.amount('In Load'),
    overload: column.amount('Overload'),
    partTime: column.amount('Part-Time'),
    administrative: column.amount('Admin.'),
    total: column.amount('Total'),
  },
  totals: ['load', 'inLoad', 'overload', 'partTime', 'administrative', 'total'],
});

export const shortload = facultyReport({
  code: 'AO.RP.SO',
  title: 'Shortload Report',
  query: shortLoads,
  columns: {
    ...EMPLOYEE_COLUMNS,
    load: column.amount('Contract\nLoad'),
    inLoad: column.amount('Assigned'),
    short: column.amount('Short'),
  },
  totals: ['load', 'inLoad', 'short'],
});

const OVERLOAD_COLUMNS = {
  overload: column.amount('Overload'),
  forPay: column.amount('For Pay'),
  forBank: column.amount('For Bank'),
  undesignated: column.amount('Undesignated'),
};

export const undesignatedOverload = facultyReport({
  code: 'AO.RP.UO',
  title: 'Undesignated Overload',
  query: undesignatedOverloads,
  columns: { ...EMPLOYEE_COLUMNS, ...OVERLOAD_COLUMNS },
  totals: ['overload', 'forPay', 'forBank', 'undesignated'],
});

export const priorOverload = facultyReport({
  code: 'AO.RP.PY',
  title: 'Overload of Prior Terms',
  query: priorOverloads,
  columns: { ...EMPLOYEE_COLUMNS, term: column.text('Year/\nTerm', 5), ...OVERLOAD_COLUMNS },
  totals: ['overload', 'forPay', 'forBank', 'undesignated'],
});

const YEAR_COLUMNS = {
  fall: column.amount('Fall'),
  spring: column.amount('Spring'),
  summerA: column.amount('Summer A'),
  summerB: column.amount('Summer B'),
  year: column.amount('Year'),
};

const YEAR_TOTALS = ['fall', 'spring', 'summerA', 'summerB', 'year'] as const;

export const highOverload = facultyReport({
  code: 'AO.RP.J1',
  title: 'Instructors with Over 30 Overload Points in the Year',
  query: highOverloads,
  columns: { ...EMPLOYEE_COLUMNS, ...YEAR_COLUMNS },
  totals: YEAR_TOTALS,
});

export const highAdministrative = facultyReport({
  code: 'AO.RP.AD',
  title: 'Employees with Over 40 Administrative Points in the Year',
  query: highAdministrativeLoads,
  columns: { ...EMPLOYEE_COLUMNS, payClass: column.text('Pay\nClass', 2), ...YEAR_COLUMNS },
  totals: YEAR_TOTALS,
});

export const highPartTime = facultyReport({
  code: 'AO.RP.P1',
  title: 'Part-Time Instructors with 96 or More Points',
  query: highPartTimeLoads,
  columns: {
    ...EMPLOYEE_COLUMNS,
    partTime: column.amount('Part-Time'),
    administrative: column.amount('Admin.'),
    total: column.amount('Total'),
  },
  totals: ['partTime', 'administrative', 'total'],
});

export const serviceHoursReport = facultyReport({
  code: 'AO.RP.AC',
  title: 'Part-Time Hours of Service (ACA)',
  query: async (context: Context, asked: TermAndScope) =>
    (await serviceHours(context, asked)).map((month) => ({
      ...month,
      mark: month.fullTime ? 'FULL-TIME' : '',
    })),
  columns: {
    ...EMPLOYEE_COLUMNS,
    month: column.text('Month', 7),
    classroom: column.amount('Classroom\nHours'),
    credited: column.amount('Credited\nHours'),
    task: column.amount('Task\nHours'),
    service: column.amount('Hours of\nService'),
    weekly: column.amount('Weekly\nAverage'),
    mark: column.text('Status', 9),
  },
  totals: ['classroom', 'credited', 'task', 'service'],
});
