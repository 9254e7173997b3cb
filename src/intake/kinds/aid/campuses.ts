import { campusType } from '#domain/access/stored-users';
import { isComplete, ownCampuses, storeCampus } from '#domain/aid/campuses/campuses';
import {
  cipCodeType,
  credentialLevelType,
  listPrograms,
  programLengthType,
  programType,
  storePrograms,
} from '#domain/aid/campuses/programs';
import { campusTermsOnFile, storeCampusTerm } from '#domain/aid/campuses/store-calendar';
import { campusNameType, schoolCodeType } from '#domain/aid/setting-types';
import { digits } from '#values/value-type';
import { column, optional } from '../../columns.ts';
import { defineKind } from '../../kind.ts';
import { sisTerm } from '../students.ts';

export const campus = column.code(campusType, 'NORTH');
export const program = column.code(programType, 'BS-CS');

const campuses = defineKind({
  name: 'campuses',
  about: 'The campuses that award federal aid, each under its own codes',
  key: ['campus'],
  columns: {
    campus: { ...campus, about: 'Up to 8 letters and digits. MAIN is the one in the settings' },
    name: column.text(campusNameType, 'North Campus'),
    schoolCode: column.id(schoolCodeType, '099998', { aliases: ['federal school code'] }),
    routingId: column.id(digits(8), '99999998', { about: "COD's" }),
    opeId: column.id(digits(8), '09999800'),
  },
  store: storeCampus,
  rows: async (context) => (await ownCampuses(context)).filter(isComplete),
});

const terms = defineKind({
  name: 'aid-terms',
  about: "Each campus's dates for a term",
  after: ['campuses'],
  key: ['campus', 'term'],
  columns: {
    campus,
    term: sisTerm,
    startDate: column.day('2026-01-02', { about: 'The first day of classes' }),
    endDate: column.day('2026-05-15', { about: 'The day of the last exam' }),
    censusDate: optional(column.day('2026-01-16')),
    breakStart: optional(
      column.day('2026-03-07', { about: 'The first day without classes, weekends counted' }),
    ),
    breakEnd: optional(column.day('2026-03-15')),
  },
  store: storeCampusTerm,
  rows: campusTermsOnFile,
});

const programs = defineKind({
  name: 'programs',
  about: "Each campus's programs of study, which COD wants with every new disbursement",
  after: ['campuses'],
  key: ['campus', 'program'],
  columns: {
    campus,
    program,
    cipCode: column.text(cipCodeType, '11.0101', { aliases: ['CIP'], about: 'From the 2020 edition' }),
    credentialLevel: column.code(credentialLevelType, '03', {
      about: "01 certificate, 02 associate, 03 bachelor's, 04 post-baccalaureate, 05 to 08 graduate, 99 none",
    }),
    lengthYears: column.amount(programLengthType, '4'),
  },
  storeMany: storePrograms,
  rows: (context) => listPrograms(context),
});

export default [campuses, terms, programs];
