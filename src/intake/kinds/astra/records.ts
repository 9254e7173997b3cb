import { paidTwiceWarning } from '#domain/astra/assignments/cross-lists';
import { listPayPeriods } from '#domain/astra/records/calendar';
import { eachClass } from '#domain/astra/records/classes';
import { employeesOnFile } from '#domain/astra/records/employees';
import { searchQuals, storeQuals } from '#domain/astra/records/quals';
import { listRpas, storeRpas } from '#domain/astra/records/rpas';
import { closedBanksAhead, storePayPeriods } from '#domain/astra/records/store-calendar';
import { className, storeClasses } from '#domain/astra/records/store-class';
import { storeEmployees } from '#domain/astra/records/store-employee';
import {
  authorityType,
  campusNumberType,
  classStatusType,
  contractType,
  courseType,
  crossListType,
  employeeClassType,
  employeeStatusType,
  glCodeType,
  meetingDaysType,
  nameType,
  phoneType,
  pinType,
  positionType,
  qualRangeType,
  qualType,
  roomType,
  rosterClassType,
  seatsType,
  signaturesType,
  signerStatusType,
  type SigningLevel,
  signingLevelType,
  titleType,
} from '#domain/astra/records/types';
import { feedClasses } from '#domain/astra/records/waiting-classes';
import { missingPinsWarning, storeSigner } from '#domain/astra/signers/maintain';
import { searchSigners } from '#domain/astra/signers/signers';
import { withSavepoint } from '#domain/site/savepoint';
import { hoursType, type Points, pointsType, rateType } from '#values/hundredths';
import { ssnType, timeOfDayType } from '#values/value-type';
import { column, type Column, optional } from '../../columns.ts';
import { defineKind } from '../../kind.ts';
import { campus, employeeId, orNothing, qual, reference, term } from './shared-columns.ts';

const payPeriods = defineKind({
  name: 'pay-periods',
  about: "ASTRA's pay calendar",
  key: ['period'],
  columns: {
    period: column.period('2025-10', { aliases: ['pay period'] }),
    beginDate: column.day('2025-12-27', { aliases: ['start date'], about: 'First work day' }),
    endDate: column.day('2026-01-09', { about: 'Last work day' }),
    finalDeadline: column.day('2026-01-09', {
      aliases: ['deadline'],
      about: 'Last day for changing assignments',
    }),
    rosterDue: column.day('2026-01-13', { aliases: ['roster due date'], about: 'Last day for signing' }),
    checkDate: column.day('2026-01-23', { aliases: ['pay date'] }),
  },
  storeMany: storePayPeriods,
  warning: closedBanksAhead,
  rows: (context) => listPayPeriods(context),
});

const quals = defineKind({
  name: 'quals',
  about: 'Department accounts',
  key: ['qual'],
  columns: {
    qual,
    name: column.text(titleType, 'MATHEMATICS', { aliases: ['description', 'qual name', 'department name'] }),
    campus: column.id(campusNumberType, '300', { about: '3 digits' }),
    signatures: optional(
      column.amount(signaturesType, '1', { about: 'Levels that sign a roster: 1 (the default) or 2' }),
    ),
  },
  storeMany: storeQuals,
  rows: (context) => searchQuals(context),
});

const load = (sample: string, season: string): Column<Points> =>
  column.amount(pointsType, sample, { about: `A FLEXIBLE contract's load in ${season}` });

const employees = defineKind({
  name: 'employees',
  about: 'Faculty and staff',
  after: ['quals'],
  key: ['employeeId'],
  columns: {
    employeeId,
    lastName: column.text(nameType, 'ALDER'),
    firstName: column.text(nameType, 'ADA'),
    payClass: column.code(employeeClassType, 'J1', {
      about: 'J1 full-time faculty, P1 part-time, A1, C1 or M1 staff',
    }),
    homeQual: optional(
      column.code(qualType, 'B1100A', {
        aliases: ['home qual 1', 'qual'],
        about: 'Only a part-timer may have none',
      }),
    ),
    contract: optional(
      column.text(orNothing(contractType), 'FLEXIBLE', {
        about: 'F/S/SUMA (the default for J1), F/S/SUMB or FLEXIBLE',
      }),
    ),
    load1: optional(load('60.00', 'fall')),
    load2: optional(load('60.00', 'spring')),
    load3: optional(load('12.00', 'summer A')),
    load4: optional(load('12.00', 'summer B')),
    ssn: optional(column.id(ssnType, '900000001', { confidential: true })),
    phone: optional(column.text(phoneType, '555-0100')),
    office: optional(column.text(roomType, 'B-101')),
    status: optional(
      column.text(employeeStatusType, 'active', { about: 'active (the default) or inactive' }),
    ),
  },
  storeMany: (change, rows) => withSavepoint(change, (within) => storeEmployees(within, rows)),
  rows: employeesOnFile,
});

const rpas = defineKind({
  name: 'rpas',
  about: 'Jobs on record with HR, and their hourly rates',
  after: ['employees'],
  key: ['employeeId', 'qual', 'payClass', 'startDate', 'glCode'],
  columns: {
    employeeId,
    qual,
    payClass: column.code(rosterClassType, 'P1', { about: 'P1 part-time and staff, L1 overload' }),
    startDate: column.day('2025-08-23'),
    glCode: optional(
      column.code(glCodeType, '56000', { aliases: ['GL'], about: 'Without one, the RPA serves every GL' }),
    ),
    endDate: column.day('2026-08-21', { endless: true, about: '12/31/9999 is stored as 2199-12-31' }),
    hourlyRate: column.amount(rateType, '37.50', { aliases: ['rate'] }),
    position: optional(column.code(positionType, '700101', { aliases: ['position code'] })),
    title: optional(column.text(titleType, 'PART-TIME INSTRUCTOR')),
  },
  storeMany: storeRpas,
  rows: (context) => listRpas(context),
});

const timeOrNothing = (sample: string): Column<string | null> => ({
  ...column.time(sample),
  type: orNothing(timeOfDayType),
});

const classes = defineKind({
  name: 'classes',
  about: 'The class schedule',
  after: ['quals'],
  key: ['term', 'campus', 'reference'],
  options: ['term'],
  columns: {
    term,
    campus,
    reference,
    course: column.text(courseType, 'MTH101'),
    title: column.text(titleType, 'ALGEBRA', { aliases: ['course title'] }),
    qual,
    points: column.amount(pointsType, '12.00', { aliases: ['course points'] }),
    startDate: column.day('2026-01-07'),
    endDate: column.day('2026-04-30'),
    credits: optional(column.amount(hoursType, '3.00')),
    hours: optional(
      column.amount(hoursType, '48.00', { aliases: ['term hours'], about: 'Classroom hours in the term' }),
    ),
    seats: optional(column.amount(seatsType, '30', { aliases: ['capacity'] })),
    enrolled: optional(column.amount(seatsType, '24', { aliases: ['enrollment'] })),
    status: optional(
      column.text(classStatusType, 'open', { about: 'open (the default), closed or cancelled' }),
    ),
    days: optional(
      column.text(orNothing(meetingDaysType), 'MWF', { about: 'Such as MWF, TR, Tue/Thu or M-F' }),
    ),
    startTime: optional(timeOrNothing('09:00')),
    endTime: optional(timeOrNothing('09:50')),
    room: optional(column.text(roomType, 'B-210')),
    crossList: optional(
      column.text(orNothing(crossListType), '', {
        aliases: ['cross list id', 'xlist'],
        about: "A code that a term's listings of one class share",
      }),
    ),
  },
  recordOf: className,
  storeMany: storeClasses,
  storeUnattended: feedClasses,
  warning: paidTwiceWarning,
  rows: (context, { term }) => eachClass(context, term),
});

const level = (rosters: string): Column<SigningLevel | null> =>
  column.text(orNothing(signingLevelType), '1', { about: `On ${rosters} rosters: 1, 2, both or blank` });

const signers = defineKind({
  name: 'signers',
  about: 'Who prepares and authorizes rosters',
  after: ['employees'],
  key: ['employeeId', 'qualRange'],
  columns: {
    employeeId,
    qualRange: column.code(qualRangeType, 'B1100*', {
      aliases: ['qual', 'qual 1', 'range'],
      about: 'A qual, a division (B1100*) or a campus (B*****)',
    }),
    pin: optional(
      column.id(pinType, '4821', {
        secret: true,
        about: '4 characters; a new signer cannot sign without one',
      }),
    ),
    authority: optional(
      column.text(authorityType, 'P', { aliases: ['P/A'], about: 'P primary (the default) or A alternate' }),
    ),
    preparer: optional(column.flag('N', { aliases: ['prep by'] })),
    p1Level: optional(level('part-time')),
    l1Level: optional(level('overload')),
    status: optional(column.text(signerStatusType, 'active', { about: 'active (the default) or disabled' })),
  },
  // These two belong to the signer, whatever the range.
  claims: (_, { employeeId, pin, status }) => [
    ...(pin
      ? [{ subject: `PIN for ${employeeId}, who has one for all quals`, value: pin, field: 'pin' }]
      : []),
    ...(status ? [{ subject: `status for ${employeeId}`, value: status, field: 'status' }] : []),
  ],
  retried: true,
  store: (change, row) => storeSigner(change, { ...row, pinFollows: row.pin === undefined }),
  warning: missingPinsWarning,
  async rows(context) {
    return (await searchSigners(context)).flatMap(({ ranges, status }) =>
      ranges.map((range) => ({ ...range, preparer: range.preparer === 1, status })),
    );
  },
});

export default [payPeriods, quals, employees, rpas, classes, signers];
