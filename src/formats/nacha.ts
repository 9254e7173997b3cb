import type { Day } from '#values/day';
import { type Cents, cents, sumOf } from '#values/hundredths';
import { at, defineRecord, recordFile } from './fixed-width.ts';
import { type Bytes, recordsOf, requireSameRecords } from './record-lines.ts';

const LENGTH = 94;
export { LENGTH as RECORD_LENGTH };
const ENTRY_CLASSES = ['CCD', 'PPD'] as const;
const HIGHEST_SEQUENCE = 9_999_999;
const RECORDS_A_BLOCK = 10;
const ROUTING_WEIGHTS = [3, 7, 1, 3, 7, 1, 3, 7, 1];

/** Tells apart the files of one day. */
export const FILE_MODIFIERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

export function routingNumberIsValid(number: string): boolean {
  const weighted = ROUTING_WEIGHTS.reduce(
    (total, weight, index) => total + weight * Number(number[index]),
    0,
  );
  return weighted > 0 && weighted % 10 === 0;
}

const fileHeader = defineRecord('file header', LENGTH, {
  type: at.constant(1, '101'),
  destination: at.digits(5, 13),
  origin: at.code(14, 23),
  created: at.day(24, 29),
  time: at.digits(30, 33),
  modifier: at.code(34, 34),
  format: at.constant(35, '094101'),
  destinationName: at.text(41, 63),
  originName: at.text(64, 86),
  reference: at.code(87, 94),
});

const batchHeader = defineRecord('batch header', LENGTH, {
  type: at.constant(1, '5'),
  serviceClass: at.digits(2, 4),
  companyName: at.text(5, 20),
  companyId: at.code(41, 50),
  entryClass: at.choice(51, 53, ENTRY_CLASSES),
  description: at.text(54, 63),
  effective: at.day(70, 75),
  originatorStatus: at.constant(79, '1'),
  bank: at.digits(80, 87),
  batch: at.number(88, 94),
});

const entry = defineRecord('entry', LENGTH, {
  type: at.constant(1, '6'),
  transactionCode: at.digits(2, 3),
  routingNumber: at.digits(4, 12),
  accountNumber: at.code(13, 29),
  amount: at.money(30, 39),
  id: at.code(40, 54),
  name: at.text(55, 76),
  addenda: at.constant(79, '0'),
  trace: at.digits(80, 94),
});

const batchControl = defineRecord('batch control', LENGTH, {
  type: at.constant(1, '8'),
  serviceClass: at.digits(2, 4),
  entries: at.number(5, 10),
  hash: at.number(11, 20),
  debits: at.money(21, 32),
  credits: at.money(33, 44),
  companyId: at.code(45, 54),
  bank: at.digits(80, 87),
  batch: at.number(88, 94),
});

const fileControl = defineRecord('file control', LENGTH, {
  type: at.constant(1, '9'),
  batches: at.number(2, 7),
  blocks: at.number(8, 13),
  entries: at.number(14, 21),
  hash: at.number(22, 31),
  debits: at.money(32, 43),
  credits: at.money(44, 55),
});

/** An amount of zero is a prenote. */
export interface Credit {
  readonly routingNumber: string;
  readonly accountNumber: string;
  readonly amount: Cents;
  readonly id: string;
  readonly name: string;
  readonly isSavings?: boolean;
}

export interface CcdFile {
  readonly bankName: string;
  readonly routingNumber: string;
  readonly companyName: string;
  readonly companyId: string;
  /** The file's sender, for a bank that wants another than the company id. Nine digits follow a space. */
  readonly origin: string | null;
  readonly created: Day;
  /** `1405` */
  readonly time: string;
  readonly modifier: string;
  readonly reference: string;
  readonly description: string;
  readonly effective: Day;
  readonly credits: readonly Credit[];
  /** The company's own account, for a bank that wants the credits offset by a debit. */
  readonly offsetAccount: string | null;
}

interface AchFile extends Omit<CcdFile, 'credits'> {
  /** CCD pays organizations, and PPD people. One with no credits is left out. */
  readonly batches: Readonly<Record<(typeof ENTRY_CLASSES)[number], readonly Credit[]>>;
  /** The trace numbers go on from this one. */
  readonly afterSequence: number;
}

interface WrittenFile {
  readonly content: string;
  /** Of the credits, the CCD batch's first. */
  readonly traces: readonly string[];
  readonly lastSequence: number;
}

export const entryHash = (entries: readonly { routingNumber: string }[]): number =>
  entries.reduce((total, each) => total + Number(each.routingNumber.slice(0, 8)), 0) % 1e10;

type Entry = Credit & { readonly transactionCode: string };
const DEBIT = '27';

function entriesOf(credits: readonly Credit[], file: AchFile): Entry[] {
  const { routingNumber, offsetAccount: accountNumber, companyName: name } = file;
  const amount = sumOf(credits, (credit) => credit.amount);
  const entries = credits.map((credit) => ({
    ...credit,
    transactionCode: `${credit.isSavings ? 3 : 2}${credit.amount === 0 ? 3 : 2}`,
  }));
  if (accountNumber === null || amount === 0) return entries;
  return [...entries, { routingNumber, accountNumber, amount, id: 'OFFSET', name, transactionCode: DEBIT }];
}

function controlOf(entries: readonly Entry[]): {
  entries: number;
  hash: number;
  debits: Cents;
  credits: Cents;
} {
  const total = (isDebit: boolean): Cents =>
    sumOf(entries, (each) => ((each.transactionCode === DEBIT) === isDebit ? each.amount : cents(0)));
  return { entries: entries.length, hash: entryHash(entries), debits: total(true), credits: total(false) };
}

/** A NACHA file of credits. Trace numbers rise through a file, so one that would run out of them starts again at 1. */
export function achFile(file: AchFile): WrittenFile {
  const { routingNumber, companyName, companyId, afterSequence } = file;
  const bank = routingNumber.slice(0, 8);
  const batches = ENTRY_CLASSES.map((entryClass) => ({
    entryClass,
    entries: entriesOf(file.batches[entryClass], file),
  })).filter(({ entries }) => entries.length > 0);
  const all = batches.flatMap(({ entries }) => entries);
  let sequence = afterSequence + all.length > HIGHEST_SEQUENCE ? 0 : afterSequence;
  const traces: string[] = [];
  const records = [
    fileHeader.write({
      ...file,
      destination: routingNumber,
      origin: (file.origin ?? companyId).padStart(10),
      destinationName: file.bankName,
      originName: companyName,
    }),
  ];
  for (const [index, { entryClass, entries }] of batches.entries()) {
    const control = controlOf(entries);
    const batch = { serviceClass: control.debits > 0 ? '200' : '220', companyId, bank, batch: index + 1 };
    records.push(batchHeader.write({ ...file, ...batch, entryClass }));
    for (const each of entries) {
      const trace = bank + String(++sequence).padStart(7, '0');
      if (each.transactionCode !== DEBIT) traces.push(trace);
      records.push(entry.write({ ...each, trace }));
    }
    records.push(batchControl.write({ ...batch, ...control }));
  }
  const blocks = Math.ceil((records.length + 1) / RECORDS_A_BLOCK);
  records.push(fileControl.write({ ...controlOf(all), batches: batches.length, blocks }));
  while (records.length % RECORDS_A_BLOCK !== 0) records.push('9'.repeat(LENGTH));
  return { content: recordFile(records), traces, lastSequence: sequence };
}

/** A NACHA file of one batch of credits to organizations. */
export const ccdFile = (file: CcdFile, afterSequence = 0): string =>
  achFile({ ...file, afterSequence, batches: { CCD: file.credits, PPD: [] } }).content;

const entriesIn = (file: string): (Entry & { trace: string })[] =>
  file.split(/\r?\n/).flatMap((text, index) => (entry.matches(text) ? [entry.read(text, index + 1)] : []));

/** Reads back the credits and prenotes of a file that `achFile` wrote. */
export function creditsIn(file: string): (Credit & { trace: string })[] {
  return entriesIn(file).filter((each) => each.transactionCode !== DEBIT);
}

/** The trace numbers that such a file took, its offsets' among them. */
export function sequencesIn(file: string): { afterSequence: number; lastSequence: number } | undefined {
  const sequences = entriesIn(file).map(({ trace }) => Number(trace.slice(8)));
  const [first, lastSequence] = [sequences[0], sequences.at(-1)];
  return first && lastSequence ? { afterSequence: first - 1, lastSequence } : undefined;
}

/** The whole of a file that `ccdFile` could have written. Any other is refused. */
export async function readCcdFile(bytes: Bytes): Promise<CcdFile> {
  const records = await recordsOf(bytes, LENGTH);
  const { destination, destinationName, origin, originName, ...sent } = fileHeader.read(records[0] ?? '', 1);
  const { companyId, description, effective } = batchHeader.read(records[1] ?? '', 2);
  const entries = records.flatMap((text, index) => (text.startsWith('6') ? entry.read(text, index + 1) : []));
  const file = {
    ...sent,
    bankName: destinationName,
    routingNumber: destination,
    companyName: originName,
    companyId,
    origin: origin === companyId ? null : origin,
    description,
    effective,
    credits: entries
      .filter(({ transactionCode }) => transactionCode !== DEBIT)
      .map(({ routingNumber, accountNumber, amount, id, name }) => ({
        routingNumber,
        accountNumber,
        amount,
        id,
        name,
      })),
    offsetAccount: entries.find(({ transactionCode }) => transactionCode === DEBIT)?.accountNumber ?? null,
  };
  requireSameRecords(records, ccdFile(file, Math.max(Number(entries[0]?.trace.slice(8) ?? 0) - 1, 0)));
  return file;
}
