import nacha from '@midlandsbank/node-nacha';
import { expect } from 'vitest';

const total = (numbers) => numbers.reduce((sum, each) => sum + each, 0);

function controlsOf(entries) {
  const amounts = (digit) =>
    total(entries.filter((entry) => entry.transactionCode[1] === digit).map((entry) => entry.amount));
  return {
    entryAndAddendaCount: entries.length + entries.filter((entry) => entry.addendaIndicator === '1').length,
    entryHash: total(entries.map((entry) => entry.receivingDFIIdentification)) % 1e10,
    totalCredit: amounts('2'),
    totalDebit: amounts('7'),
  };
}

/** Reads an ACH file with an outside library, which checks nothing, and then checks what a bank would. */
export function acceptedAch(text) {
  const lines = text.split(/\r?\n/).filter(Boolean);
  for (const line of lines) expect(line).toMatch(/^[ -~]{94}$/);
  expect(lines.length % 10).toBe(0);
  expect(lines.map((line) => line[0]).join('')).toMatch(/^1(5(67?)+8)+9+$/);

  const { file, batches } = nacha.from(lines.join('\n')).data;
  for (const { entries, footer, serviceClassCode, companyId, originatingDFIIdentification, num } of batches) {
    expect(footer).toMatchObject({
      ...controlsOf(entries),
      serviceClassCode,
      companyId,
      originatingDFIIdentification,
      num,
    });
    for (const [index, { receivingDFIIdentification: bank, checkDigit, traceNumber }] of entries.entries()) {
      const weighted = total(
        [...String(bank).padStart(8, '0')].map((digit, at) => digit * [3, 7, 1][at % 3]),
      );
      expect((weighted + checkDigit) % 10).toBe(0);
      expect(traceNumber).toBeGreaterThan(entries[index - 1]?.traceNumber ?? 0);
    }
  }
  const entries = batches.flatMap((batch) => batch.entries);
  expect(file.footer).toMatchObject({
    ...controlsOf(entries),
    batchCount: batches.length,
    blockCount: lines.length / 10,
  });
  return { file, batches, entries };
}
