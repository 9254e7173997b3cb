import { expect, test } from 'vitest';
import { efw2File } from '#formats/efw2';

const EMPLOYER = {
  ein: '001234567',
  name: 'Example Corps',
  address1: '1 Main St',
  address2: null,
  city: 'Anytown',
  state: 'TX',
  zip: '00001-0002',
  kind: 'F',
  userId: 'USER0001',
  contactName: 'Pat Poplar',
  contactPhone: '2025550100',
  contactEmail: 'Pat@example.org',
};
const LUKASZ = {
  ssn: '000110001',
  firstName: 'Łukasz',
  middleName: 'Jan',
  lastName: 'Dvořák-Featherstonehaugh',
  address1: '2 Elm Rd',
  address2: 'Apt 3',
  city: 'Anytown',
  state: 'TX',
  zip: '00003',
  wages: 1_235_00,
  incomeTax: 64_35,
  socialWages: 1_234_00,
  socialTax: 76_57,
  medicareWages: 1_233_00,
  medicareTax: 17_91,
};

/** A record from what stands at each of its columns, counted from 1. */
function record(texts) {
  return Object.entries(texts)
    .reduce((line, [column, text]) => line.padEnd(column - 1) + text, '')
    .padEnd(512);
}

const zeros = (count) => '0'.repeat(count);
const amounts = (width, ...all) => all.map((amount) => String(amount).padStart(width, '0')).join('');

test('every field stands at its published column', () => {
  const records = efw2File(2026, EMPLOYER, [LUKASZ, { ...LUKASZ, ssn: null }]).split('\r\n');
  const wage = record({
    1: 'RW000110001LUKASZ',
    27: 'JAN',
    42: 'DVORAK-FEATHERSTONEH',
    66: 'APT 3',
    88: '2 ELM RD',
    110: 'ANYTOWN',
    132: 'TX00003',
    188: amounts(11, 123500, 6435, 123400, 7657, 123300, 1791, 0),
    276: zeros(66),
    353: zeros(44),
    408: zeros(77),
    486: '0',
    488: '00',
  });
  expect(records).toEqual([
    record({
      1: 'RA001234567USER0001',
      29: '0',
      36: '99EXAMPLE CORPS',
      117: '1 MAIN ST',
      139: 'ANYTOWN',
      161: 'TX000010002',
      217: 'EXAMPLE CORPS',
      296: '1 MAIN ST',
      318: 'ANYTOWN',
      340: 'TX000010002',
      396: 'PAT POPLAR',
      423: '2025550100',
      446: 'Pat@example.org',
      500: 'L',
    }),
    record({
      1: 'RE2026 001234567',
      26: '0',
      40: 'EXAMPLE CORPS',
      119: '1 MAIN ST',
      141: 'ANYTOWN',
      163: 'TX000010002F',
      219: 'R 0PAT POPLAR',
      249: '2025550100',
      279: 'Pat@example.org',
    }),
    wage,
    wage.replace('000110001', zeros(9)),
    record({
      1: 'RT0000002',
      10: amounts(15, 247000, 12870, 246800, 15314, 246600, 3582, 0),
      130: zeros(90),
      235: zeros(180),
    }),
    record({ 1: 'RF', 8: '000000002' }),
    '',
  ]);
});

test('an amount below zero is refused', () => {
  expect(() => efw2File(2026, EMPLOYER, [{ ...LUKASZ, wages: -1 }])).toThrow(
    'wages of the wage record: -0.01 is below zero',
  );
});
