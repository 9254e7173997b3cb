import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { addDays, formatDay, parseDay } from '#values/day';
import { divideHalfUp, formatHundredths, formatMoney, parseHundredths } from '#values/hundredths';
import { parseMoment } from '#values/moment';
import { periodType, termOfPeriod, termType } from '#values/term';
import { displayable, fit, searchKey } from '#values/text';

describe('amounts', () => {
  test.each([
    ['12', 1200],
    ['.5', 50],
    ['1.1', 110],
    ['-$1,234.50', -123450],
    ['8.2000', 820],
  ])('%s is %i hundredths', (text, amount) => {
    expect(parseHundredths(text)).toBe(amount);
  });

  test.each(['.', '1,23', '1e3', '1.234', '12 50'])('%s is refused', (text) => {
    expect(() => parseHundredths(text)).toThrow(/^Enter/);
  });

  test('read back as written', () => {
    fc.assert(
      fc.property(
        fc.integer(),
        (n) => parseHundredths(formatHundredths(n)) === n && parseHundredths(formatMoney(n)) === n,
      ),
    );
  });

  test('halves round away from zero', () => {
    expect([149, 150, -149, -150].map((n) => divideHalfUp(n, 100))).toEqual([1, 2, -1, -2]);
  });
});

describe('days and terms', () => {
  test.each(['2006-01-04', '1/4/06', '01-04-2006', '010406'])('%s is 4 January 2006', (text) => {
    expect(formatDay(parseDay(text), 'Mon DD,YYYY')).toBe('Jan 04,2006');
  });

  test('leap days exist only in leap years', () => {
    expect(addDays(parseDay('2024-02-28'), 1)).toBe('2024-02-29');
    expect(() => parseDay('2023-02-29')).toThrow('no such date');
  });

  test('a time is local to the site', () => {
    expect(parseMoment('2006-01-03 23:30', 'America/New_York')).toEqual({
      epochMilliseconds: Date.UTC(2006, 0, 4, 4, 30),
      day: '2006-01-03',
      time: '23:30:00',
    });
  });

  test('terms and periods take every spelling', () => {
    expect(['20052', '2005 2', '2005-2'].map(termType.parse)).toEqual(['20052', '20052', '20052']);
    expect(['200509', '2005 9', '2005-09'].map(periodType.parse)).toEqual(['2005-09', '2005-09', '2005-09']);
    expect(() => periodType.parse('20052')).toThrow('period from 01 to 25');
    expect(['2005-09', '2005-10', '2005-21', '2005-25'].map(termOfPeriod)).toEqual([
      '20051',
      '20052',
      '20053',
      '20054',
    ]);
  });
});

test('text stays text', () => {
  expect(searchKey('Łukasz  Dvořák')).toBe('LUKASZ DVORAK');
  expect(displayable('a\x1b[1m漢😀é')).toBe('a?[1m??é');
  expect([fit('Longname', 4), fit('1234.50', 4, true)]).toEqual(['Long', '****']);
});
