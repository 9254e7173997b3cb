// Random things that centers report, period by period, many of them late.
import {
  approveCorrection,
  submitAdvanceCorrection,
  submitEnrollmentInError,
} from '#domain/saas/corrections/corrections';
import { APPROVER, enrollmentOf, load, SUBMITTER } from '#test/saas/payroll';
import { dateOf, dollars } from './year-model.ts';

const CODES = ['APAY', 'CLOT', 'TTRN', 'PADV', 'PRAD', 'FINE', 'TRAN'];
const KINDS = [
  'corps-students',
  'separations',
  'opening-balances',
  'daily-status',
  'advances',
  'allotments',
  'bonuses',
  'uncollected-pay',
];
const yesNo = (flag) => (flag ? 'Y' : 'N');

export class Year {
  students = [];
  raise = Infinity;
  #site;
  #dice;
  #files = new Map();

  constructor(site, dice) {
    [this.#site, this.#dice] = [site, dice];
  }

  /** A later row of the same key replaces the earlier. */
  #report(kind, key, row) {
    this.#files.set(kind, (this.#files.get(kind) ?? new Map()).set(key, row));
  }

  async send() {
    for (const kind of KINDS)
      if (this.#files.has(kind)) await load(this.#site, kind, [...this.#files.get(kind).values()]);
    this.#files.clear();
  }

  #reportStay(student, stay) {
    const more = {
      reference: stay.reference,
      enrollment_date: dateOf(stay.from),
      enrollment_type: stay.type,
    };
    const center = this.#dice.oneOf(['990100', '990200']);
    this.#report(
      'corps-students',
      stay.reference,
      enrollmentOf(student.id, { ...more, center, pay_method: student.method }),
    );
  }

  #enroll(student, type, from, paidDaysBefore) {
    const stay = { reference: `E${student.id}-${student.stays.length}`, type, from, paidDaysBefore };
    student.stays.push(stay);
    this.#reportStay(student, stay);
  }

  admit(from) {
    const id = String(9_000_001 + this.students.length);
    const method = this.#dice.chance(15) ? 'CHECK' : 'CASH';
    const student = {
      id,
      method,
      stays: [],
      statuses: [],
      advances: [],
      corrections: 0,
      bonuses: 0,
      uncollected: 0,
    };
    this.students.push(student);
    this.#enroll(student, 'NEW', from, from < 1 ? 1 - from : undefined);
    if (from < 1)
      this.#report('opening-balances', id, { student_id: id, paid_through: dateOf(0), paid_days: 1 - from });
    return student;
  }

  #separate(student, stay, today) {
    const dice = this.#dice;
    const separation = {
      day: dice.between(Math.max(stay.from, today - 30, 1), today),
      type: dice.oneOf(['ORDINARY', 'ORDINARY', 'MSWR', 'ZT1']),
      hsd: dice.chance(60),
      ctt: dice.chance(60),
    };
    const cancelled = stay.separation !== undefined && dice.chance(30);
    stay.separation = cancelled ? undefined : separation;
    const { day, type, hsd, ctt } = separation;
    const row = {
      reference: stay.reference,
      student_id: student.id,
      date: dateOf(day),
      type,
      hsd: yesNo(hsd),
      ctt: yesNo(ctt),
    };
    this.#report('separations', stay.reference, { ...row, cancelled: yesNo(cancelled) });
  }

  #advance(student, today) {
    const dice = this.#dice;
    const old = student.corrections === 0 && dice.chance(35) ? dice.oneOf(student.advances) : undefined;
    const advance = old ?? {
      reference: `A${student.id}-${student.advances.length}`,
      day: today - dice.below(14),
    };
    Object.assign(advance, {
      code: dice.oneOf(CODES),
      amount: dice.between(1, 150_00),
      cancelled: old !== undefined && dice.chance(30),
    });
    if (!old) student.advances.push(advance);
    const { reference, day, code, amount, cancelled } = advance;
    this.#report('advances', reference, {
      reference,
      student_id: student.id,
      date: dateOf(day),
      code,
      amount: dollars(amount),
      cancelled: yesNo(cancelled),
    });
  }

  #status(student, today) {
    const from = Math.max(1, today - this.#dice.below(50));
    const status = {
      from,
      to: from + this.#dice.below(16),
      code: this.#dice.oneOf(['UA', 'ALWOP', 'PRESENT']),
    };
    student.statuses = [...student.statuses.filter((each) => each.from !== from), status];
    this.#report('daily-status', `${student.id} ${from}`, {
      student_id: student.id,
      start_date: dateOf(from),
      end_date: dateOf(status.to),
      status: status.code,
    });
  }

  #allot(student, today) {
    student.allots = true;
    const { address_1, city, state, zip } = enrollmentOf(student.id);
    const portions = { student_portion: '5.00', matched_portion: '25.00' };
    this.#report('allotments', student.id, {
      reference: student.id,
      student_id: student.id,
      allottee: 'Jo',
      type: 'I',
      start_date: dateOf(today),
      ...portions,
      address_1,
      city,
      state,
      zip,
    });
  }

  /** What happens in the period that ends on day `today`. */
  live(today) {
    const dice = this.#dice;
    for (const student of this.students.filter((each) => !each.erased)) {
      const stay = student.stays.at(-1);
      if (stay.separation && stay.separation.day < today - 14 && dice.chance(12)) {
        this.#enroll(student, dice.oneOf(['RE-ENROLLED', 'REINSTATED']), today - dice.below(14));
      } else if (dice.chance(stay.separation ? 4 : 7)) this.#separate(student, stay, today);
      else if (dice.chance(3)) this.#reportStay(student, stay);
      if (dice.chance(15)) this.#status(student, today);
      if (dice.chance(15)) this.#advance(student, today);
      if (!student.allots && dice.chance(3)) this.#allot(student, today);
      if (!dice.chance(3)) continue;
      const reference = `B${student.id}-${student.bonuses++}`;
      this.#report('bonuses', reference, {
        reference,
        student_id: student.id,
        date: dateOf(today),
        amount: '20.00',
      });
    }
    for (let count = dice.below(3); count > 0; count--) this.admit(Math.max(1, today - dice.below(25)));
  }

  leaveUncollected(student, today, amount) {
    student.uncollected += amount;
    this.#report('uncollected-pay', student.id, {
      student_id: student.id,
      period_end: dateOf(today),
      amount: dollars(amount),
    });
  }

  async #approved(submit) {
    const id = await this.#site.change(SUBMITTER, submit);
    await this.#site.change(APPROVER, (change) => approveCorrection(change, id));
  }

  /** An advance that the center left out. For a student who was paid off, it backs out the final pay. */
  async correct(student) {
    const amount = this.#dice.between(1, 80_00);
    const request = {
      studentId: student.id,
      ticket: 'T',
      reason: 'Left out',
      incorrect: null,
      correct: { code: 'PADV', amount },
    };
    await this.#approved((change) => submitAdvanceCorrection(change, request));
    student.corrections += amount;
  }

  async erase(student) {
    await this.#approved((change) =>
      submitEnrollmentInError(change, { studentId: student.id, ticket: 'T', reason: 'Never came' }),
    );
    student.erased = true;
  }
}
