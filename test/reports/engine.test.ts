import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { spoolFiles } from '#domain/spool/spool-files';
import { REPORTS } from '#reports/catalog';
import {
  column,
  defineDocument,
  defineReport,
  optionalParameter,
  paragraph,
  parameter,
  sheet,
  table,
} from '#reports/report';
import { spoolReport } from '#reports/run';
import { lacksClient } from '#test/command';
import { emptySite, person } from '#test/site';
import { composed, reportPages, textOfPdf, wordsOf } from '#test/spool';
import { dayType } from '#values/day';
import { refuse } from '#values/refusal';
import { termType } from '#values/term';

const PAY = [
  { campus: '1', qual: 'W1000A', name: 'Łukasz Dvořák', hoursWorked: 5_32, gross: 199_50 },
  { campus: '1', qual: 'W1000A', name: '=Ada Example', hoursWorked: null, gross: -20_00 },
  { campus: '1', qual: 'W2000A', name: 'Bo Sample', hoursWorked: 20_00, gross: 1_000_00 },
  { campus: '2', qual: 'K1000A', name: 'Zoë Madeup', hoursWorked: 1_00, gross: 37_50 },
];
const columns = {
  name: column.text('Name', 20),
  hoursWorked: column.amount('Hours\nworked', 7),
  gross: column.money('Gross', 9),
};

function payReport(rows, more = {}) {
  return defineReport({
    code: 'XX.PAY',
    title: 'Pay by Qual',
    roles: ['astra-clerk'],
    parameters: {},
    query: async () => rows,
    qualOf: (row) => row.qual,
    columns,
    breaks: [{ by: 'campus', heading: (row) => `Campus ${row.campus}` }, { by: 'qual' }],
    totals: ['hoursWorked', 'gross'],
    ...more,
  });
}

const compose = async (site, report, typed = {}) => composed(await site.read(SYSTEM), report, { typed });
const many = (count, more = {}) =>
  Array.from({ length: count }, (_, index) => ({ ...PAY[2], name: `Teacher ${index}`, ...more }));

describe('a table', () => {
  test('has headings, subtotals at each break and a grand total', async () => {
    const [page] = await reportPages(await emptySite(), payReport(PAY), {}, person('CLERK', ['astra-clerk']));
    expect(wordsOf(page.slice(0, 2).join('\n'))).toEqual([
      'XX.PAY Example College (Training) Page 1 of 1',
      '2006-01-03 09:00 Pay by Qual CLERK',
    ]);
    expect(page.slice(2).join('\n')).toBe(`
                        Hours
Name                   worked      Gross
--------------------  -------  ---------
Campus 1
W1000A
Łukasz Dvořák            5.32     199.50
=Ada Example                      -20.00
                      -------  ---------
Total W1000A             5.32     179.50

W2000A
Bo Sample               20.00   1,000.00
                      -------  ---------
Total W2000A            20.00   1,000.00
                      -------  ---------
Total 1                 25.32   1,179.50

Campus 2
K1000A
Zoë Madeup               1.00      37.50
                      -------  ---------
Total K1000A             1.00      37.50
                      -------  ---------
Total 2                  1.00      37.50
                      =======  =========
Grand total             26.32   1,217.00`);
  });

  test('gives CSV with the groups first, no totals and no live formula', async () => {
    expect((await compose(await emptySite(), payReport(PAY))).csv.split('\n')).toEqual([
      'campus,qual,name,hours_worked,gross',
      '1,W1000A,Łukasz Dvořák,5.32,199.50',
      "1,W1000A,'=Ada Example,,-20.00",
      '1,W2000A,Bo Sample,20.00,1000.00',
      '2,K1000A,Zoë Madeup,1.00,37.50',
      '',
    ]);
  });

  test('cuts text, stars a number that does not fit, and lets no control through', async () => {
    const rows = [{ ...PAY[0], name: 'A\x1b[2J\fvery long name that runs on', gross: 100_000_00 }];
    const [page] = await reportPages(await emptySite(), payReport(rows));
    expect(page).toContain('A?[2J?very long name     5.32  *********');
    expect(page.at(-1)).toBe('Grand total              5.32  *********');
  });

  test('says that nothing matched', async () => {
    const { pages, csv } = await compose(await emptySite(), payReport([]));
    expect(wordsOf(pages.join('\n')).slice(2)).toEqual(['Nothing matched.']);
    expect(csv).toBe('campus,qual,name,hours_worked,gross\n');
  });

  test('repeats its headings and its groups on a numbered next page', async () => {
    const pages = await reportPages(await emptySite(), payReport(many(60)));
    expect(pages[0]).toHaveLength(60);
    expect(pages[1][0]).toMatch(/Page 2 of 2$/);
    // Three lines of page heading, three of column headings and two of groups leave 52 rows on the first page.
    expect(wordsOf(pages[1].slice(4, 9).join('\n'))).toEqual([
      'Name worked Gross',
      '-------------------- ------- ---------',
      'Campus 1 (continued)',
      'W2000A (continued)',
      'Teacher 52 20.00 1,000.00',
    ]);
  });

  test('gives each signed group its own page, and the grand total another', async () => {
    const breaks = [
      { by: 'qual', newPage: true, after: (row, rows) => [`Signed for ${rows.length} in ${row.qual}`] },
    ];
    const site = await emptySite();
    const lastLines = async (rows) =>
      (await reportPages(site, payReport(rows, { breaks }))).map((page) => page.at(-1));
    expect(await lastLines(PAY)).toEqual([
      'Signed for 2 in W1000A',
      'Signed for 1 in W2000A',
      'Signed for 1 in K1000A',
      'Grand total             26.32   1,217.00',
    ]);
    expect(await lastLines(PAY.slice(0, 2))).toEqual(['Signed for 2 in W1000A']);
  });

  test('loses no row, overfills no page and strands no heading, whatever the groups', async () => {
    const site = await emptySite();
    const sizes = fc.array(fc.integer({ min: 1, max: 70 }), { minLength: 1, maxLength: 8 });
    const property = fc.asyncProperty(sizes, async (counts) => {
      const rows = counts.flatMap((count, group) =>
        many(count, { campus: `${group >> 1}`, qual: `Q${group}`, gross: 1_00 }),
      );
      const pages = await reportPages(site, payReport(rows));
      for (const page of pages) {
        expect(page.length).toBeLessThanOrEqual(60);
        expect(page.filter((line) => line.startsWith('Name '))).toHaveLength(1);
        expect(page.at(-1)).toMatch(/\.00$/);
      }
      const lines = pages.flat();
      expect(lines.filter((line) => line.startsWith('Teacher'))).toHaveLength(rows.length);
      const subtotals = lines
        .filter((line) => line.startsWith('Total Q'))
        .map((line) => line.split(' ').at(-1));
      expect(subtotals).toEqual(counts.map((count) => `${count}.00`));
    });
    await fc.assert(property, { numRuns: 60 });
  });

  test('cannot be declared wider than the paper', () => {
    expect(() => table([], { columns: { a: column.text('A', 100), b: column.text('B', 32) } })).toThrow(
      '133 of 132',
    );
  });
});

describe('a document', () => {
  const documentOf = (parts, more = {}) =>
    defineDocument({
      code: 'XX.DOC',
      title: 'Papers',
      roles: [],
      parameters: {},
      query: async () => null,
      parts: () => parts,
      ...more,
    });

  test('runs its sections on, and says which of them is empty', async () => {
    const only = { gross: columns.gross };
    const parts = [
      table(PAY.slice(3), { title: 'Paid', columns: only }),
      table([], { title: 'Unpaid', columns: only }),
      paragraph(['Approved ____']),
    ];
    const [page] = await reportPages(await emptySite(), documentOf(parts));
    expect(page.slice(3)).toEqual([
      'Paid',
      '    Gross',
      '---------',
      '    37.50',
      '',
      'Unpaid',
      'Nothing matched.',
      '',
      'Approved ____',
    ]);
  });

  test('gives each form a bare sheet, and has no CSV', async () => {
    const printout = await compose(
      await emptySite(),
      documentOf([sheet(['', '  Dear Ada']), sheet(['Dear Bo'])]),
    );
    expect(String(await printout.as('text'))).toBe('\n  Dear Ada\n\fDear Bo\n');
    await expect(printout.as('csv')).rejects.toThrow('XX.DOC has no table');
  });

  test('is spooled under its file name together with its record, or not at all', async () => {
    const site = await emptySite();
    const noticeThat = (record) => documentOf([sheet(['Notice'])], { fileName: () => '../Notice 1', record });
    const failing = noticeThat(async () => refuse('Already given'));
    await expect(spoolReport(site, SYSTEM, failing, { typed: {} })).rejects.toThrow('Already given');
    await spoolReport(
      site,
      SYSTEM,
      noticeThat(async (change) => change.audit('notice', 'employee 1')),
      { typed: {} },
    );
    const context = await site.read(SYSTEM);
    expect((await spoolFiles(context)).map((file) => file.name)).toEqual(['.._Notice_1']);
    expect(
      await context.db.selectFrom('auditTrail').select('record').where('action', '=', 'notice').execute(),
    ).toEqual([{ record: 'employee 1' }]);
  });
});

describe('a request', () => {
  const parameters = {
    term: parameter('Term', termType),
    from: parameter('From', dayType, (context) => context.now.day),
    to: optionalParameter('To', dayType),
  };

  test('has its parameters read, filled in and shown', async () => {
    const [page] = await reportPages(await emptySite(), payReport(PAY, { parameters }), { term: '2005-2' });
    expect(page[2].trim()).toBe('Term: 20052   From: 2006-01-03');
  });

  test.each([
    [{}, 'term', 'Enter the term'],
    [{ term: '20055' }, 'term', 'a term from 1 to 4'],
    [{ term: '20052', to: '1/2/06' }, 'to', 'ends before it begins'],
  ])('with %j is refused at %s', async (typed, field, message) => {
    await expect(compose(await emptySite(), payReport(PAY, { parameters }), typed)).rejects.toMatchObject({
      field,
      message: expect.stringContaining(message),
    });
  });

  test('needs the role, and covers only the quals of whoever asks', async () => {
    const site = await emptySite();
    await expect(reportPages(site, payReport(PAY), {}, person('X', ['saas-viewer']))).rejects.toThrow(
      'astra-clerk',
    );
    const [page] = await reportPages(
      site,
      payReport(PAY),
      {},
      person('K', ['astra-clerk'], { quals: ['K*****'] }),
    );
    expect(page.join('\n')).not.toContain('W1000A');
    expect(page.at(-1)).toBe('Grand total              1.00      37.50');
  });
});

test.skipIf(lacksClient('pdftotext')).each(['greenbar', 'plain'])(
  'a PDF on %s paper reads back as the text does',
  async (paper) => {
    const printout = await compose(
      await emptySite(),
      payReport([...PAY, { ...PAY[3], name: 'Şafii Гофф -> fl 1/2' }, ...many(70)], { paper }),
    );
    const text = textOfPdf(await printout.as('pdf'));
    expect(text).toContain('Łukasz Dvořák');
    expect(text.split('\f').slice(0, -1).map(wordsOf)).toEqual(printout.pages.map(wordsOf));
  },
);

test('no two reports share a code', () => {
  const codes = REPORTS.flatMap((report) => report.codes);
  expect(codes).toEqual([...new Set(codes)]);
});
