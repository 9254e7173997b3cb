import type { Command } from 'commander';
import { SYSTEM } from '#domain/access/actor';
import type { Report } from '#reports/report';
import { messageOf, refusalOf, refuse } from '#values/refusal';
import { withSite } from '../options.ts';
import { spoolFormat, type SpoolOutput, withSpoolOutput, writeSpoolFile } from '../input-output.ts';

const USUAL_PARAMETERS = {
  term: 'a term, such as 20252',
  scope: 'a campus, division, qual or employee, or A for all',
  period: 'a pay period, such as 2025-16',
  from: 'the first day',
  to: 'the last day',
  run: 'a payroll run',
  type: 'a payroll or check type',
};

interface Options extends SpoolOutput, Partial<Record<keyof typeof USUAL_PARAMETERS, string>> {
  readonly list?: true;
  readonly spool: boolean;
}

const optionFor = (name: string): string =>
  `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
const optionsOf = (report: Report): string => Object.keys(report.parameters).map(optionFor).join(' ');
const whatItTakes = (report: Report): string =>
  `${report.codes[0]} takes ${optionsOf(report) || 'no parameters'}`;

/** One set of the usual options may be given to every report in turn, so those that do not apply only warn. */
function usualWords(report: Report, options: Options): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    if (!(name in USUAL_PARAMETERS)) return [];
    if (name in report.parameters) return [optionFor(name), String(value)];
    console.error(`greenbar: ${optionFor(name)} is ignored. ${whatItTakes(report)}`);
    return [];
  });
}

/** The parameters as typed: the usual ones from `options`, and any others from the words left over. */
function typedParameters(
  report: Report,
  options: Options,
  words: readonly string[],
  command: Command,
): Record<string, string> {
  const given = [
    ...usualWords(report, options),
    ...words.flatMap((word) => /^(--[\w-]+)=(.*)$/.exec(word)?.slice(1) ?? word),
  ];
  const typed: Record<string, string> = {};
  for (let index = 0; index < given.length; index += 2) {
    const [option, value] = given.slice(index);
    const [name, parameter] =
      Object.entries(report.parameters).find(([known]) => optionFor(known) === option) ??
      command.error(`error: unknown option ${option}. ${whatItTakes(report)}`);
    typed[name] = value ?? command.error(`error: ${option} needs a value`);
    try {
      parameter.type.parse(typed[name].trim());
    } catch (error) {
      command.error(`error: ${option} ${value} is invalid. ${messageOf(error)}.`);
    }
  }
  return typed;
}

async function run(
  typedCode: string | undefined,
  words: string[],
  options: Options,
  command: Command,
): Promise<void> {
  const { REPORTS, reportCoded } = await import('#reports/catalog');
  if (options.list) {
    const lines = REPORTS.flatMap((report) =>
      report.codes.map((code) => `${code}\t${report.title}\t${optionsOf(report)}`),
    );
    for (const line of lines.sort()) console.log(line);
    return;
  }
  const code =
    typedCode?.toUpperCase() ?? command.error('error: name a report by its code; --list shows them');
  const report = reportCoded(code);
  const typed = typedParameters(report, options, words, command);
  const format = spoolFormat(options, report.format);
  await withSite(command, async (site) => {
    const { composeReport, printoutAs, spoolPrintout } = await import('#reports/run');
    const printout = await site
      .snapshot(SYSTEM, (snapshot) => composeReport(snapshot, report, { code, typed }))
      .catch((error: unknown) => {
        const { field = '', message } = refusalOf(error);
        if (field in report.parameters) refuse(`${optionFor(field)}: ${message}`);
        throw error;
      });
    for (const name of printout.ignored)
      console.error(
        `greenbar: ${optionFor(name)} is ignored. It does not apply with the other options given`,
      );
    // Written first, so that a notice which never reached its file is not recorded as given.
    await writeSpoolFile(options, await printoutAs(printout, format));
    if (options.spool) await spoolPrintout(site, SYSTEM, printout);
  });
}

export default function declare(program: Command): void {
  const report = program
    .command('report [code] [parameters...]')
    .description('print a report by its menu code, and keep a copy in the spool')
    .option('--list', 'name every report and its parameters')
    .option('--no-spool', 'keep no copy, and do not record a notice as given')
    .allowUnknownOption();
  for (const [name, about] of Object.entries(USUAL_PARAMETERS)) report.option(`--${name} <${name}>`, about);
  withSpoolOutput(report).action(run);
}
