import { dollarsOf, plusDays } from '../auditor/books.ts';

const REVIEW_PAGES = 9;
const CURRENT = `select * from payRuns where status in ('waiting', 'verified')`;
/** A run that is not the next fortnight of its type. */
const STRAY = `(julianday(periodEnd) - julianday(periodBegin) <> 13
  or (julianday(periodEnd) - julianday('2026-01-09')) % 14 <> 0 or runDate > date(:today, '+14 days'))`;

async function reviewAndSign(desk) {
  await desk.open('SA.UT.PR', '');
  await desk.type('<PF4>');
  for (let page = 1; page < REVIEW_PAGES; page++) await desk.type('<PF6>');
  await desk.agree('<PF4>');
}

async function commandRun(desk, { id }, letter) {
  await desk.open('SA.UT.PR', '');
  await desk.onLine(new RegExp(`^ +${id} \\d\\d/`), letter);
  await desk.agree('<Enter>');
}

export default {
  'delete a stray run': {
    user: 'SUBMIT',
    daily: 2,
    seldom: true,
    waiting: `select id from payRuns where status = 'scheduled' and ${STRAY}`,
    type: (desk, run) => commandRun(desk, run, 'D'),
    done: /is deleted/,
  },

  'schedule a payroll': {
    user: 'SUBMIT',
    daily: 3,
    seldom: true,
    waiting: `select type, max(periodEnd) lastEnd from payRuns where not ${STRAY}
      group by type having lastEnd <= date(:today, iif(type = 'allotment', '+0 days', '-14 days'))`,
    async type(desk, { type, lastEnd }, { today }) {
      await desk.open('SA.UT.PR', '');
      await desk.type('<PF6>');
      await desk.fill(desk.inputs, [plusDays(lastEnd, 1), plusDays(lastEnd, 14), today, type]);
      await desk.type('<Enter>');
    },
    done: /is scheduled/,
  },

  'run a payroll': {
    user: 'SUBMIT',
    daily: 3,
    waiting: `select id from payRuns where status = 'scheduled' and runDate <= :today and not exists (${CURRENT})
      order by runDate, id limit 1`,
    async type(desk) {
      await desk.open('SA.UT.PR', '');
      await desk.onLine(/Scheduled/, 'R');
      await desk.agree('<Enter>');
    },
    done: /waiting for verification/,
  },

  'recalculate a payroll': {
    user: 'DEMO',
    daily: 1,
    seldom: true,
    waiting: `${CURRENT} and outdated`,
    async type(desk) {
      await desk.open('SA.UT.PR', '');
      await desk.agree('<PF5>');
    },
    done: /waiting for verification/,
  },

  'verify a payroll': {
    user: 'SUBMIT',
    daily: 4,
    waiting: `${CURRENT} and status = 'waiting' and not outdated`,
    type: reviewAndSign,
    done: /is verified/,
  },

  'finalize a payroll': {
    user: 'APPROVE',
    daily: 4,
    waiting: `${CURRENT} and status = 'verified'`,
    type: reviewAndSign,
    done: /finalized/,
  },

  'correct an advance': {
    user: 'SUBMIT',
    daily: 0.3,
    waiting: `select distinct studentId, payItems.amount from payItems join payLines on itemId = payItems.id
      where payItems.code = 'TTRN' and payItems.amount > 1000 and studentId not in (select studentId from corrections)`,
    async type(desk, { studentId, amount }) {
      await desk.open('SA.UT.DC', studentId);
      await desk.onLine('Incorrect Type:', 'TTRN', dollarsOf(amount - 1000));
      await desk.onLine('Correct Type:', 'PADV', '10.00');
      await desk.onLine('Ticket Number:', 'T-1');
      await desk.onLine('Reason:', 'Entered under the wrong code');
      await desk.agree('<PF5>');
    },
    done: /is submitted/,
  },

  'approve a correction': {
    user: 'APPROVE',
    daily: 0.5,
    waiting: `select kind from corrections where status = 'pending'`,
    async type(desk, { kind }) {
      await desk.go(kind === 'advance' ? 'SA.UT.DC' : 'SA.UT.EE');
      await desk.type('<PF6>');
      await desk.agree('A<Enter>');
    },
    done: /is approved/,
  },

  'make the ledger files': {
    user: 'SUBMIT',
    daily: 0.2,
    waiting: `select 'Weekly' type union select 'Monthly' union select 'mas200'`,
    async type(desk, { type }) {
      await desk.go('SA.UT.GL');
      await desk.onLine('Type:', type, '');
      await desk.type('<PF5>');
    },
    done: /are made/,
  },

  'submit an enrollment in error': {
    user: 'SUBMIT',
    daily: 0.2,
    seldom: true,
    waiting: `select studentId from corpsEnrollments where studentId like '91%' and not cancelled
      and studentId not in (select studentId from finalPayments join checks using (studentId)
        where status not in ('Stopped', 'Returned') union select studentId from finalPayments where method = 'cash')`,
    async type(desk, { studentId }) {
      await desk.open('SA.UT.EE', studentId);
      await desk.onLine('Ticket Number:', 'T-2');
      await desk.onLine('Reason:', 'Never arrived');
      await desk.agree('<PF5>');
    },
    done: /is submitted/,
  },

  'abort a payroll': {
    user: 'APPROVE',
    daily: 0.3,
    seldom: true,
    waiting: CURRENT,
    async type(desk) {
      await desk.open('SA.UT.PR', '');
      await desk.agree('<PF11>');
    },
    done: /is aborted/,
  },
};
