import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { achFile, ccdFile, readCcdFile, routingNumberIsValid } from '#formats/nacha';
import { outsideFile } from '#test/command';
import { acceptedAch } from '#test/saas/nacha';

const SAMPLES = outsideFile('samples/bank/nacha');

const fileOf = (count, more) =>
  ccdFile({
    bankName: 'Example Trust',
    routingNumber: '999999992',
    companyName: 'Example Corps of Many Letters',
    companyId: '1990000001',
    origin: null,
    created: '2026-01-16',
    time: '0905',
    modifier: 'B',
    reference: '7',
    description: 'PAYROLL',
    effective: '2026-01-23',
    credits: Array.from({ length: count }, (_, index) => ({
      routingNumber: '999000014',
      accountNumber: '00400500',
      amount: 123_456 + index,
      id: String(990_100 + index),
      name: 'Río Peñasco',
    })),
    offsetAccount: null,
    ...more,
  });

test('a routing number as the origin follows a space, and leaves the company id alone', () => {
  const [header, batch] = fileOf(1, { origin: '999999992' }).split('\n');
  expect([header.slice(13, 23), batch.slice(40, 50)]).toEqual([' 999999992', '1990000001']);
});

test('an outside reader finds each field where it belongs', () => {
  const { file, batches, entries } = acceptedAch(fileOf(1));
  expect(file).toMatchObject({
    destination: ' 999999992',
    origin: '1990000001',
    creationDate: '260116',
    creationTime: '0905',
    idModifier: 'B',
  });
  expect(batches).toMatchObject([
    {
      serviceClassCode: 220,
      entryClassCode: 'CCD',
      effectiveDate: '260123',
      companyName: 'EXAMPLE CORPS OF',
    },
  ]);
  expect(entries).toMatchObject([
    {
      transactionCode: '22',
      dfiAccount: '00400500',
      amount: 123_456,
      identificationNumber: '990100',
      receivingCompanyName: 'RIO PENASCO',
      traceNumber: 999999990000001,
    },
  ]);
});

test.each([5, 6, 7, 130])(
  'the controls and blocks of %i credits add up, also past a hash of ten digits',
  (count) => {
    expect(acceptedAch(fileOf(count)).entries).toHaveLength(count);
  },
);

test('a balanced file debits the payroll account by its credits', () => {
  const { batches, entries } = acceptedAch(fileOf(2, { offsetAccount: '700800900' }));
  expect(batches[0].serviceClassCode).toBe(200);
  expect(entries[2]).toMatchObject({ transactionCode: '27', dfiAccount: '700800900', amount: 246_913 });
});

test('the checker refuses a wrong amount and a wrong check digit', () => {
  expect(() => acceptedAch(fileOf(1).replace('0000123456', '0000123457'))).toThrow('to match object');
  expect(() => acceptedAch(fileOf(1).replace('622999000014', '622999000015'))).toThrow('expected 1 to be +0');
});

test.skipIf(!SAMPLES)('the checker accepts published files (skipped without the samples)', () => {
  // The other samples are returns and prenotes, some of them incomplete on purpose.
  const names = ['ccd-credits-three-batches', 'ppd-credit', 'ppd-two-credits', 'ppd-credits-with-addenda'];
  for (const name of names) acceptedAch(readFileSync(join(SAMPLES, `${name}.ach`), 'utf8'));
});

test('a routing number needs its check digit', () => {
  expect(['999999992', '999999993', '000000000'].map(routingNumberIsValid)).toEqual([true, false, false]);
});

test('trace numbers rise through both batches, and start again only when a file would run out', async () => {
  const { credits, ...header } = await readCcdFile([Buffer.from(fileOf(2, { offsetAccount: '700800900' }))]);
  const batches = { CCD: credits, PPD: [{ ...credits[0], isSavings: true }] };
  const tracesAfter = (afterSequence) =>
    acceptedAch(achFile({ ...header, batches, afterSequence }).content).entries.map(
      ({ transactionCode, traceNumber }) => `${transactionCode} ${traceNumber % 1e7}`,
    );
  expect(tracesAfter(9_999_994)).toEqual([
    '22 9999995',
    '22 9999996',
    '27 9999997',
    '32 9999998',
    '27 9999999',
  ]);
  expect(tracesAfter(9_999_995)).toEqual(['22 1', '22 2', '27 3', '32 4', '27 5']);
  expect(await readCcdFile([Buffer.from(ccdFile({ ...header, credits }, 40))])).toMatchObject({ credits });
});
