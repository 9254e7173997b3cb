import { dollarsOf } from '../auditor/books.ts';

const PINS = { 'Prepared By': '1111', '1st Level': '2222', '2nd Level': '3333' };
const OPEN_TERM = '(select min(term) from payPeriods where finalDeadline >= :today)';
const FROZEN = 'finalDeadline < :today and :today <= rosterDue';
const OWED = `shares join payPeriods using (period) join portions on portions.id = portionId
  join assignments on assignments.id = assignmentId where kind <> 'bank' and shares.points > 0 and ${FROZEN}`;
const UNSIGNED = `not exists (select 1 from rosters join rosterSignatures on rosterId = rosters.id
  where (period, qual, payClass) = (shares.period, assignments.qual, portions.payClass) and place = 'level' || levelsNeeded)`;
const COURSES = `select employeeId, assignments.term, reference, assignments.points, payClass
  from assignments join classes on classes.id = classId join employees using (employeeId)
  where assignments.term = ${OPEN_TERM} and discontinuedOn is null`;

const openTeacher = (desk, code, { employeeId, term }) => desk.open(code, employeeId, term);

export default {
  'assign a class': {
    user: 'CLERK',
    daily: 3,
    waiting: `select employeeId, term, campus, reference from classes join employees on homeQual = qual
      where term = ${OPEN_TERM} and classes.status = 'open' and classes.id not in (select classId from assignments where classId > 0)
        and (payClass = 'J1' or payClass = 'P1' and employeeId like '%7')`,
    async type(desk, work) {
      await openTeacher(desk, 'AO.AS.AE', work);
      await desk.onEmptyLine(work.campus, work.reference);
      await desk.agree('<Enter>');
    },
    done: /successfully added|Added/,
  },

  'assign a task': {
    user: 'CLERK',
    daily: 1,
    waiting: `select employeeId, homeQual, ${OPEN_TERM} term, code from employees, taskCodes
      where payClass = 'J1' and active and (code in ('4.1', '4.2')
        or code = '9.7' and employeeId in (select employeeId from bankEntries))`,
    async type(desk, work, { dice }) {
      await openTeacher(desk, 'AO.AS.NT', work);
      await desk.onEmptyLine(work.homeQual, work.code, '', dice.between(1, 12));
      await desk.type('<Enter>');
      if (/description/.test(desk.message)) await desk.agree('.<Enter>');
    },
    done: /successfully added/,
  },

  'change points': {
    user: 'CLERK',
    daily: 1,
    waiting: COURSES,
    async type(desk, work, { dice }) {
      await openTeacher(desk, 'AO.AS.CP', work);
      await desk.onLine(work.reference, dollarsOf(work.points - dice.between(1, 200)));
      await desk.agree('<Enter>');
    },
    done: /successfully changed/,
  },

  'delete a course': {
    user: 'CLERK',
    daily: 0.5,
    waiting: `${COURSES} and payClass = 'P1'`,
    async type(desk, work) {
      await openTeacher(desk, 'AO.AS.DC', work);
      await desk.onLine(work.reference, 'D');
      await desk.agree('<Enter>');
    },
    done: /deleted|discontinued/,
  },

  'designate overload': {
    user: 'CLERK',
    daily: 2,
    waiting: `${COURSES} and payClass = 'J1' and assignments.id not in (select assignmentId from portions)
      and (select sum(points) from assignments own where (own.employeeId, own.term) = (assignments.employeeId, assignments.term))
        > 6000 + (select total(portions.points) from portions join assignments own on own.id = assignmentId
          where (own.employeeId, own.term) = (assignments.employeeId, assignments.term))`,
    async type(desk, work, { dice }) {
      await openTeacher(desk, 'AO.OL.OA', work);
      await desk.onLine(work.reference, dice.oneOf(['P', 'B']));
      await desk.agree('<Enter>');
    },
    done: /been Designated|remain to be/,
  },

  'take back overload': {
    user: 'CLERK',
    daily: 0.3,
    waiting: `${COURSES} and payClass = 'J1' and assignments.id in (select assignmentId from portions)`,
    async type(desk, work) {
      await openTeacher(desk, 'AO.OL.UA', work);
      await desk.onLine(work.reference, 'D');
      await desk.agree('<Enter>');
    },
    done: /been updated/,
  },

  'record an absence': {
    user: 'CLERK',
    daily: 3,
    waiting: `select employeeId, qual, payClass, period, glCode from ${OWED} and ${UNSIGNED}`,
    async type(desk, { employeeId, qual, payClass, period, glCode }, { dice }) {
      await desk.open('AO.TA.AS', employeeId, qual, payClass, period);
      await desk.onLine(glCode, dice.between(2, 16) / 2);
      await desk.agree('<Enter>');
    },
    done: /hours updated/,
  },

  'record a substitute': {
    user: 'CLERK',
    daily: 2,
    waiting: `select employeeId, qual, payClass, period from ${OWED} and ${UNSIGNED}`,
    async type(desk, { employeeId, qual, payClass, period }, { dice }) {
      await desk.open('AO.TA.SH', employeeId, qual, payClass, period);
      await desk.agree(`<EraseEOF>${dice.between(2, 8) / 2}<Enter>`);
    },
    done: /hours updated/,
  },

  'sign a roster': {
    user: 'CLERK',
    daily: 11,
    waiting: `select distinct qual, payClass, period from ${OWED} and ${UNSIGNED}`,
    async type(desk, { qual, payClass, period }) {
      await desk.open('AO.TA.RE', payClass, qual, period);
      for (const [place, pin] of Object.entries(PINS)) {
        if (/yes|not needed/.test(desk.line(place))) continue;
        await desk.onLine(place, pin);
        await desk.type('<PF10>');
      }
    },
    done: /is authorized/,
  },

  'cancel an authorization': {
    user: 'CLERK',
    daily: 0.5,
    waiting: `select qual, payClass, period from rosters join payPeriods using (period)
      join rosterSignatures on rosterId = id where place = 'level1' and ${FROZEN}`,
    async type(desk, { qual, payClass, period }) {
      await desk.open('AO.TA.CA', qual, payClass, period);
      await desk.onLine('1ST LEVEL', PINS['1st Level']);
      await desk.type('<PF10>');
    },
    done: /revoked/,
  },
};
