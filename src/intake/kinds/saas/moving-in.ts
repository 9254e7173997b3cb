import { allChecks, storeOldChecks } from '#domain/saas/checks/register/imported-checks';
import {
  checkAmountType,
  checkNumberType,
  checkStatusType,
  checkTypeType,
  payeeType,
} from '#domain/saas/checks/types';
import { openingsOnFile, storeOpenings } from '#domain/saas/records/opening-balances';
import { corpsIdType } from '#domain/saas/types';
import { byQuarterColumn } from '#domain/saas/wages/opening-quarters';
import { type Cents, moneyType, signedMoneyType } from '#values/hundredths';
import { wholeNumber } from '#values/value-type';
import { column, type Column, optional } from '../../columns.ts';
import { defineKind } from '../../kind.ts';
import { center, optionalAddress, studentId } from './shared-columns.ts';
import { tellingOfFiledYears } from './filed-years.ts';

const checks = defineKind({
  name: 'checks',
  about: 'Checks issued before the move; exported, the whole register',
  key: ['checkNumber'],
  columns: {
    checkNumber: column.id(checkNumberType, '0900001', {
      aliases: ['check', 'serial number'],
      about: '7 digits',
    }),
    type: column.text(checkTypeType, 'Regular', {
      aliases: ['check type'],
      about: 'Regular, Termination, Allotment, Bonus, Manual',
    }),
    payee: column.text(payeeType, 'Tess Sorrel', { aliases: ['payee name'] }),
    amount: column.amount(checkAmountType, '32.32', { aliases: ['check amount'] }),
    issueDate: column.day('2026-01-09', { aliases: ['check date', 'date'] }),
    studentId: optional(column.id(corpsIdType, '9000001')),
    status: optional(column.text(checkStatusType, 'Reconciled', { about: 'Open Not Cashed when blank' })),
    clearedDate: optional(column.day('2026-01-16')),
    ...optionalAddress,
  },
  independent: true,
  storeMany: (change, rows) =>
    storeOldChecks(
      change,
      rows.map((row) => ({ number: row.checkNumber, ...row })),
    ),
  async *rows(context) {
    for await (const { number, ...check } of allChecks(context)) yield { checkNumber: number, ...check };
  },
});

type Amount = Column<Cents> & { readonly optional: true };

const debt = (code: string): Amount =>
  optional(
    column.amount(signedMoneyType, '0.00', { aliases: [`debt ${code}`], about: `${code} still owed` }),
  );
const yearToDate = (sample: string, ...aliases: string[]): Amount =>
  optional(column.amount(moneyType, sample, { aliases }));

const YEAR_SAMPLES: Readonly<Record<string, string>> = { q4Wages: '362.50', q4Soc: '22.48', q4Med: '5.26' };
const quarters = byQuarterColumn((name) =>
  optional(
    column.amount(signedMoneyType, YEAR_SAMPLES[name] ?? '0.00', {
      about: `Paid in quarter ${name.charAt(1)}, for Form 941`,
    }),
  ),
);

const openingBalances = defineKind({
  name: 'opening-balances',
  about: 'Where each student and center stood when the site moved to Greenbar',
  after: ['corps-students', 'separations'],
  key: ['studentId', 'center'],
  columns: {
    studentId: optional(studentId),
    center: optional({ ...center, about: "For a center's own row, which has no student" }),
    paidThrough: column.day('2025-12-19', { about: 'No run pays this day or an earlier one' }),
    paidDays: optional(
      column.amount(wholeNumber(0, 9999), '197', { about: 'Counted from the daily statuses when blank' }),
    ),
    paidOff: optional(column.flag('N', { about: 'The student has left, and has had the final pay' })),
    ncvr: debt('NCVR'),
    allt: debt('ALLT'),
    gpal: debt('GPAL'),
    padv: debt('PADV'),
    prad: debt('PRAD'),
    tran: debt('TRAN'),
    fine: debt('FINE'),
    lser: debt('LSER'),
    misc: debt('MISC'),
    afit: debt('AFIT'),
    dfit: debt('DFIT'),
    paydue: optional(column.amount(moneyType, '0.00')),
    taxYear: optional(
      column.amount(wholeNumber(1900, 2199), '2025', {
        about: "Of the next four; that of paid_through's bank effective date when blank",
      }),
    ),
    ytdWages: yearToDate('362.50', 'year to date wages'),
    ytdFit: yearToDate('0.00', 'year to date FIT'),
    ytdSoc: yearToDate('22.48', 'year to date SOC'),
    ytdMed: yearToDate('5.26', 'year to date MED'),
    carryForward: optional(
      column.amount(signedMoneyType, '0.00', {
        about: "Added to the center's next transfer: below zero when the center owes",
      }),
    ),
    ...quarters,
  },
  storeMany: tellingOfFiledYears(storeOpenings),
  rows: openingsOnFile,
});

export default [checks, openingBalances];
