import { join } from 'node:path';
import { allExports } from '#intake/registry';
import { JOBS } from '#jobs/job-list';
import { REPORTS } from '#reports/catalog';
import { SIZES } from './build.ts';
import { FULLEST } from '../large-site.ts';
import { writeIsirs } from './sis.ts';

/** One command that makes a report, an export or a job's files. */
export interface Output {
  readonly words: readonly string[];
  /** The extension of the file that it is told to write. */
  readonly writes?: string;
  /** Later outputs depend on it. */
  readonly changesSite?: boolean;
  /** Gives it work to do. */
  prepare?(directory: string, scale: number): void;
}

export const nameOf = ({ words, writes }: Output): string =>
  [...words, ...(writes && writes !== 'txt' ? [`as ${writes}`] : [])].join(' ').replace(/ --user \w+/, '');

const RUN = `--run ${FULLEST.finalizedRun}`;

/** What a report is asked for, where its defaults would not give the fullest. Each line is one run of it. */
const REPORT_OPTIONS: Record<string, string[]> = {
  'AO.DW': ['--type assignments', '--type rosters', '--type bank'],
  'AO.TA.PR': [`--pay-class P1 --period ${FULLEST.period}`],
  'AO.TA.PS': [`--pay-class P1 --period ${FULLEST.period}`],
  'FAO.R.CWRP': ['', '--type FEDERAL', '--type COD'],
  'FAO.U.WDRW': ['--student 9000000012 --term 20261'],
  RPA: [
    `--employee ${FULLEST.teacher} --qual ${FULLEST.qual} --gl-code 52100 --from 2026-01-05 --to 2026-05-01`,
  ],
  'SA.RP.CR': ['--from 2025-01-01'],
  'SA.RP.TS': ['--from 2025-01-01'],
  'SA.RP.PR': [RUN],
  'SA.RP.PS': [RUN],
  'SA.UT.W2': [`--year ${FULLEST.taxYear}`],
  'SA.UT.WC': [`--year ${FULLEST.taxYear}`],
};

const EXPORT_OPTIONS: Record<string, string> = {
  distribution: `--term ${FULLEST.term}`,
  journal: RUN,
  'form-941': '--year 2026 --quarter 1',
};

const wordsOf = (line: string): string[] => line.split(' ').filter(Boolean);
const writing = (writes: string, line: string): Output => ({ words: wordsOf(line), writes });
const changing = (line: string, prepare?: Output['prepare']): Output => ({
  words: wordsOf(line),
  changesSite: true,
  prepare,
});
const job = (name: string, prepare?: Output['prepare']): Output => changing(`job run ${name}`, prepare);

const everyoneCorrects: Output['prepare'] = (directory, scale) =>
  writeIsirs(join(directory, 'inbox', 'IDAP26OP.101'), Math.round(SIZES.students * scale), 2);

/** In the order in which they are run. Reports and exports come from their registries, so none can be left out. */
export const OUTPUTS: readonly Output[] = [
  changing('checks print --type regular --user SUBMIT'),
  changing(`w2 --year ${FULLEST.taxYear} --user SUBMIT`),
  job('FA-EXPORT'),
  job('CHECK-EXPIRY'),
  ...REPORTS.flatMap(({ codes: [code] }) =>
    (REPORT_OPTIONS[code] ?? ['']).map((options) => writing('txt', `report ${code} ${options}`)),
  ),
  writing('csv', 'report SA.RP.OC'),
  writing('pdf', 'report SA.RP.OC'),
  ...allExports.map(({ name }) => writing('csv', `export ${name} ${EXPORT_OPTIONS[name] ?? ''}`)),
  writing('xlsx', 'export checks'),
  changing('ledger --type weekly --user SUBMIT'),
  changing('ledger --type monthly --user SUBMIT'),
  changing('payroll abort --user APPROVE'),
  changing('payroll run --user SUBMIT'),
  changing('payroll verify --user SUBMIT'),
  changing('payroll finalize --user APPROVE'),
  changing('clock set 2026-02-25 09:00'),
  job('ASTRA-PAYROLL'),
  job('FA-IMPORT', everyoneCorrects),
  ...['ISIR-LOAD', 'FA-TERM-BUILD', 'ISIR-CORRECTIONS', 'CL4-IMPORT', 'CL4-EXPORT'].map((name) => job(name)),
  ...['CWS-TRANSFER', 'NIGHTLY-FEED', 'MAINTENANCE'].map((name) => job(name)),
];

/** A job needs work set up for it, so a new one must be given its place above. */
export function requireEveryJob(): void {
  const left = JOBS.filter(({ name }) => !OUTPUTS.some(({ words }) => words.join(' ') === `job run ${name}`));
  if (left.length > 0) throw new Error(`OUTPUTS leaves out ${left.map(({ name }) => name).join(', ')}`);
}
