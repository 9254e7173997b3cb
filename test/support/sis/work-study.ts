import { exported, imported } from '../files.ts';
import { signedOn } from '../operator.ts';
import { emptySite, person } from '../site.ts';

export const [LIBRARY, DINING] = ['5000000001', '5000000002'];
/** Tess has accepted 1,654 and Hugo 2,500; Mira has declined, Noel has not answered, and Olga has no award. */
export const [TESS, HUGO, MIRA, NOEL, OLGA] = [1, 2, 3, 4, 5].map((last) => `900000000${last}`);

export const LIBRARIAN = person('LIB1', ['cws-department'], { departments: [LIBRARY] });
export const CHEF = person('DIN1', ['cws-department'], { departments: [DINING] });
export const AID_OFFICER = person('AID1', ['aid-officer']);

const FILES = {
  employees: `employee_id,last_name,first_name,pay_class,phone,status
    T00000001,Alder,Ada,P1,555-0101,active
    T00000002,Birch,Basil,P1,,active
    T00000003,Birch,Birgit,P1,,active
    T00000004,Gorse,Greta,P1,,inactive`,
  students: `student_id,last_name,first_name
    ${TESS},Sorrel,Tess
    ${HUGO},Sorrel,Hugo
    ${MIRA},Mallow,Mira
    ${NOEL},Nettle,Noël
    ${OLGA},Oleander,Olga`,
  departments: `department,name
    ${LIBRARY},Library
    ${DINING},Dining Hall`,
  'gl-accounts': `account,name,status
    1100000001,Library wages,A
    1100000002,Dining wages,A
    1100000009,Expired grant,F`,
  'work-study-years': `year,package,start_date,end_date,federal_percent,off_campus_federal_percent
    2010,A,2010-07-01,2011-05-11,60,50
    2010,B,2010-07-01,2011-05-11,60,50
    2010,SUMMER,2011-05-12,2011-08-21,60,50`,
  'work-study-jobs': `year,department,job_code,title,level,min_rate,max_rate,openings,off_campus,federal_percent
    2010,${LIBRARY},L101.LIB,Library Assistant III,3,10,12,1,N,
    2010,${LIBRARY},L202.OFF,Branch Helper,1,10,12,5,Y,
    2010,${LIBRARY},L303.TUT,Reading Tutor,2,10,12,5,Y,100
    2010,${DINING},D101.DIN,Server,1,9,11,5,N,`,
  'work-study-awards': `year,student_id,package,amount,accepted
    2010,${TESS},A,1654,Y
    2010,${HUGO},A,2500,Y
    2010,${HUGO},SUMMER,800,Y
    2010,${MIRA},A,1000,N
    2010,${NOEL},A,1000,`,
};

/** Academic year 2010 set up, and nobody hired. */
export async function workStudySite(localTime = '2010-09-01 09:00') {
  const site = await emptySite(localTime);
  for (const [kind, file] of Object.entries(FILES)) await imported(site, kind, file.replace(/^ +/gm, ''));
  return site;
}

/** Answers to prompts, each with its ENTER. */
export const answers = (...typed) => typed.map((each) => `${each}<Enter>`).join('');

const IN_LIBRARY = {
  number: 1,
  pack: 'A',
  department: LIBRARY,
  job: 'L101.LIB',
  account: '1100000001',
  allocation: 1654,
  rate: 11,
  supervisor: 'Alder, Ada',
  phone: '0199',
  transfer: 'Y',
};
export const IN_DINING = {
  department: DINING,
  job: 'D101.DIN',
  account: '1100000002',
  supervisor: 'Birch, Basil',
};

/** The answers from Pack Yr to Transfer to Payroll. */
export const lineOf = (terms = {}) => Object.values({ ...IN_LIBRARY, ...terms });

export async function onScreen(site, user, code = 'FAO.U.CWJA') {
  return (await signedOn(site, user)).go(code);
}

export async function hire(site, studentId, terms, user = LIBRARIAN) {
  return (await onScreen(site, user)).type(answers(studentId, ...lineOf(terms), '.', 'U'));
}

/** Each row is `[periodEnd, amount]`, for Tess's first position unless it goes on with a student and a position. */
export function loadEarnings(site, ...rows) {
  const lines = rows.map(
    ([end, amount, student = TESS, position = 1]) => `2010,${student},${position},${end},${amount}`,
  );
  return imported(
    site,
    'work-study-earnings',
    ['year,student_id,position,period_end,amount', ...lines].join('\n'),
  );
}

/** The export's rows, without the header. */
export async function positionsIn(site) {
  return (await exported(site, 'work-study-positions')).trim().split('\n').slice(1);
}
