import { beforeEach, describe, expect, test } from 'vitest';
import { emptySite } from '#test/site';
import { rowsRead } from './reading.ts';

let site;
beforeEach(async () => void (site = await emptySite()));

async function read(name, cells, { delimiter = ',', ...options } = {}) {
  const lines = cells.map((cell, index) => `${index + 1}${delimiter}"${cell}"`);
  const rows = await rowsRead(site, [`employee_id${delimiter}${name}`, ...lines].join('\n'), options);
  return rows.map((row) => row[name]);
}

async function expectEach(name, spellings) {
  for (const [cell, value] of Object.entries(spellings))
    expect(await read(name, [cell]), cell).toEqual([value]);
}

const semicolons = { delimiter: ';' };

describe('amounts', () => {
  test('are read in every usual spelling', () =>
    expectEach('amount', {
      '$1,234.50': 1234_50,
      '(12.00)': -12_00,
      '($1,234.50)': -1234_50,
      '$ (5.10)': -5_10,
      '-$3': -3_00,
      '12.50-': -12_50,
      '−7': -7_00,
      '+.5': 50,
      '100': 100_00,
      '1.234,50': 1234_50,
      '1\u202f234,5': 1234_50,
      "1'234.50": 1234_50,
      '37,5': 37_50,
      '0,500': 50,
      '$ -': 0,
      '37.499999999999996': 37_50,
      '3.750E+01': 37_50,
      '１２．００': 12_00,
    }));

  test('the rest of the column settles 1,234 and 1.234', async () => {
    expect(await read('amount', ['1.234', '5,5'])).toEqual([1234_00, 5_50]);
    expect(await read('amount', ['1,230', '5,5'])).toEqual([1_23, 5_50]);
    expect(await read('amount', ['1,234', '5.5'], semicolons)).toEqual([1234_00, 5_50]);
  });

  test('with nothing to go by, commas and tabs mean the US way and semicolons need the option', async () => {
    expect(await read('amount', ['1,230'])).toEqual([1230_00]);
    expect(await read('amount', ['1.230'], { delimiter: '\t' })).toEqual([1_23]);
    await expect(read('amount', ['1.230'], semicolons)).rejects.toThrow('--decimal point or --decimal comma');
    expect(await read('amount', ['1.230'], { ...semicolons, decimal: 'comma' })).toEqual([1230_00]);
  });

  test('a cell that goes against its column is refused', async () => {
    await expect(read('amount', ['1.50', '1,23', '2.50'])).rejects.toThrow(
      'line 3, column amount, value "1,23": This has a decimal comma, but its column has a decimal point',
    );
  });

  test('what may have lost digits, or is no amount, is refused', async () => {
    for (const cell of ['1.23E+03', '1.2345', '12%', '€5', '1,23,4', '-', '--5', 'NaN', '1 2', '#DIV/0!']) {
      await expect(read('amount', [cell]), cell).rejects.toThrow('line 2, column amount');
    }
  });

  test('a percentage may have its sign, and a count its zero cents', () =>
    expectEach('federalPercent', { '75%': 75, '60.00': 60, '100': 100, '0.0': 0 }));
});

describe('dates', () => {
  test('are read in every usual spelling', async () => {
    const spellings =
      `2006-01-04|2006/1/4|20060104|1/4/06|01-04-2006|010406|4.1.2006|Jan 4, 2006|4th January 2006|\
04-JAN-06|04JAN2006|Wednesday, January 4, 2006|38721|2006-01-04T00:00:00Z|1/4/2006 3:15 PM`.split('|');
    expect(await read('startDate', spellings)).toEqual(spellings.map(() => '2006-01-04'));
  });

  test('the last row may settle the order for the first', async () => {
    expect(await read('startDate', ['01/02/2006', '13/02/2006'])).toEqual(['2006-02-01', '2006-02-13']);
    expect(await read('startDate', ['01.02.2006', '02.13.2006'])).toEqual(['2006-01-02', '2006-02-13']);
  });

  test('a column with nothing to go by follows the others of its file', async () => {
    const [row] = await rowsRead(site, 'employee_id,start_date,end_date\n1,01/02/2006,28/04/2006');
    expect(row).toMatchObject({ startDate: '2006-02-01', endDate: '2006-04-28' });
  });

  test('a semicolon file needs the option, unless the order cannot matter', async () => {
    await expect(read('startDate', ['01/02/2006'], semicolons)).rejects.toThrow('--dates mdy or --dates dmy');
    expect(await read('startDate', ['01/02/2006'], { ...semicolons, dates: 'dmy' })).toEqual(['2006-02-01']);
    expect(await read('startDate', ['02/02/2006', '1.2.06'], semicolons)).toEqual([
      '2006-02-02',
      '2006-02-01',
    ]);
  });

  test('a date against the column or the option is refused', async () => {
    const cause = 'This has the day first, but its column has the month first';
    await expect(read('startDate', ['1/13/06', '1/14/06', '15/1/06'])).rejects.toThrow(cause);
    await expect(read('startDate', ['15/1/06'], { dates: 'mdy' })).rejects.toThrow(cause);
  });

  test('what names no single day is refused', async () => {
    for (const cell of ['2/30/2006', '2006', 'Jan 2006', '4-Jan', '0', '2006-01-04T05:00:00Z']) {
      await expect(read('startDate', [cell]), cell).rejects.toThrow('line 2, column startDate');
    }
  });
});

test('times', async () => {
  await expectEach('time', {
    '9:05': '09:05',
    '1430': '14:30',
    '2:30 PM': '14:30',
    '12:15 a.m.': '00:15',
    '12pm': '12:00',
    '14:30:00': '14:30',
    '0.375': '09:00',
  });
  await expect(read('time', ['9'])).rejects.toThrow('Enter a time');
});

test('terms and periods, as typed and as a spreadsheet mangles them', async () => {
  const terms = ['20052', '2005-2', '2005 2', '2005/2', '2005.2', '20,052', '20052.0', 'Feb-05', '2/1/2005'];
  expect(await read('term', terms)).toEqual(terms.map(() => '20052'));
  const periods = [
    '2005-12',
    '200512',
    '2005 12',
    '2005.12',
    'Dec-05',
    '12/1/2005',
    '01.12.2005',
    '2005-12-01',
  ];
  expect(await read('period', periods)).toEqual(periods.map(() => '2005-12'));
  await expect(read('period', ['2005.1'])).rejects.toThrow('This could be period 01 or 10');
  await expect(read('period', ['12/15/2005'])).rejects.toThrow('Enter a year and a period');
});

test('ids get their zeros back and lose what a spreadsheet added', async () => {
  const rows = await rowsRead(site, 'employee_id\n12\n13.0\n"1,234"\n\'0000014\n="0000015"\n700 101');
  expect(rows.map((row) => row.employeeId).join()).toBe('0000012,0000013,0001234,0000014,0000015,0700101');
});

test('an id in scientific notation is refused, with how to save the column', async () => {
  await expect(read('reference', ['1.23457E+11'])).rejects.toThrow(/Scientific notation.*column as Text/);
  await expectEach('qual', { '1E1234': '1E1234' });
});

test('flags', () => expectEach('active', { Y: true, TRUE: true, '1.0': true, no: false, '': null }));

test('words stay as they are written', () =>
  expectEach('lastName', {
    NULL: 'NULL',
    '1,234.0': '1,234.0',
    "'t Hart": "'t Hart",
    'Two\nlines': 'Two lines',
  }));
