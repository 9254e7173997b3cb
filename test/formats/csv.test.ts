import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvText, unguarded } from '#formats/csv';

test('formulas stay text and negative numbers stay numbers', () => {
  expect(csvText([['=A1', '+1', '-2+3', '@x', '-12.50', "'=A1", "'t Hart", 'a;=1']])).toBe(
    `'=A1,'+1,'-2+3,'@x,-12.50,''=A1,'t Hart,"a;=1"\n`,
  );
});

test('any text reads back as it was', () => {
  const text = fc.string({ unit: fc.constantFrom(...`a1 é=+-@'",;.\t\r\n`), maxLength: 5 });
  const property = fc.property(text, text, (first, second) => {
    expect(parse(csvText([[first, second]]))[0].map(unguarded)).toEqual([first, second]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
