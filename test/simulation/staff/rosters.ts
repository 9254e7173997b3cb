const PINS = { 'Prepared By': '1111', '1st Level': '2222', '2nd Level': '3333' };
const FROZEN = 'finalDeadline < :today and :today <= rosterDue';
const OWED = `shares join payPeriods using (period) join portions on portions.id = portionId
  join assignments on assignments.id = assignmentId where kind <> 'bank' and shares.points > 0 and ${FROZEN}`;
const UNSIGNED = `not exists (select 1 from rosters join rosterSignatures on rosterId = rosters.id
  where (period, qual, payClass) = (shares.period, assignments.qual, portions.payClass) and place = 'level' || levelsNeeded)`;

export default {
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
