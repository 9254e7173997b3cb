import { truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { greenbar } from '#test/command';
import { fileWith, sheetXml, workbookWith } from '#test/files';
import { emptySite } from '#test/site';

const HEADER = 'qual,name,campus\n';
const SHEET = 'xl/worksheets/sheet1.xml';

function sparseFile(bytes) {
  const path = fileWith(HEADER);
  truncateSync(path, bytes);
  return path;
}

/** Rewrites the unpacked size that the zip's directory gives for the sheet. */
function declaring(bytes, workbook) {
  const zip = Buffer.from(workbook);
  const SIZE_BEFORE_NAME = 22;
  zip.writeUInt32LE(bytes, zip.lastIndexOf(SHEET) - SIZE_BEFORE_NAME);
  return fileWith(zip);
}

const withName = (name) =>
  workbookWith({
    [SHEET]: sheetXml([
      ['qual', 'name', 'campus'],
      ['B1100A', name, '300'],
    ]),
  });

test.each([
  ['a file of over 500 MB', () => sparseFile(500_000_001), 'larger than 500 MB'],
  [
    'a long cell',
    () => fileWith(`${HEADER}B1100A,${'x'.repeat(4097)},300`),
    'Line 2 has a cell of more than 4096',
  ],
  ['a line without end', () => fileWith(HEADER + ','.repeat(3_000_000)), 'Line 2 is too long'],
  ['a quote without end', () => fileWith(`${HEADER}"${'x\n'.repeat(600_000)}`), 'a quote (") is left open'],
  ['a zip bomb', () => declaring(500_000_001, withName('MATH')), 'unpacks to more than 500 MB'],
  ['a zip bomb that hides its size', () => declaring(500, withName('x'.repeat(2_000_000))), 'damaged'],
  ['a long cell in a workbook', () => fileWith(withName('x'.repeat(2_000_000))), 'cell of more than 4096'],
  ['XML nested without end', () => fileWith(workbookWith({ [SHEET]: '<a>'.repeat(100_000) })), 'too deeply'],
])('%s is refused in a small heap', async (_, file, cause) => {
  const site = await emptySite();
  const env = { NODE_OPTIONS: '--max-old-space-size=100' };
  const { status, stderr } = await greenbar(site.directory, ['import', 'quals', file()], { env });
  expect(stderr).toContain(cause);
  expect(status).toBe(1);
});
