// The work of the screens IM and EX.
import { fileRecord, storeFile } from '#domain/file-area/stored-files';
import { exportFile, type FileFormat, templateFile } from '#intake/export-file';
import type { ExportOptions } from '#intake/kind';
import { type ChosenUpload, withLocalCopies } from '#intake/local-copies';
import type { ImportOptions } from '#intake/receive';
import { receiveKind } from '#intake/receive-kind';
import { allExports, allImports } from '#intake/registry';
import { allowedKind, ownPartOf, templateKind } from '#intake/rights';
import { Refusal, refusalOf } from '#values/refusal';
import { counted } from '#values/text';
import { defineTask } from '../task.ts';

const MOST_LINES = 2000;

export interface Outcome {
  readonly isRefused: boolean;
  /** The first line sums up the others. */
  readonly lines: readonly string[];
}

export interface ImportRequest {
  readonly kind: string;
  readonly file: ChosenUpload;
  readonly sample?: ChosenUpload;
  readonly options: Pick<ImportOptions, 'dryRun' | 'dates' | 'decimal' | 'sheet' | 'column' | 'map'>;
}

const FIELD_OF_OPTION: Readonly<Record<string, string>> = {
  dates: 'Dates',
  decimal: 'Decimal',
  sheet: 'Sheet',
  column: 'Columns',
  map: 'Columns',
  sample: 'S beside it',
};

/** The readers name the command's options, which on the screen are fields. */
const inScreenWords = (line: string): string =>
  line
    .replace(/See "greenbar import \S+ --template"/, 'EX makes a template')
    .replace(
      /(?<= )--(dates|decimal|sheet|column|map|sample)\b/g,
      (_, name: string) => FIELD_OF_OPTION[name] ?? name,
    );

function outcomeOf(said: string | Refusal, warnings: readonly string[]): Outcome {
  const isRefused = said instanceof Refusal;
  const [first = '', ...rest] = (isRefused ? said.message : said).split('\n');
  const warned = warnings.map((warning) => `Warning: ${warning}`);
  const all = isRefused ? [first, ...rest, ...warned] : [first, ...warned, ...rest];
  const more = all.length > MOST_LINES ? [`and ${counted(all.length - MOST_LINES, 'more line')}`] : [];
  return { isRefused, lines: [...all.slice(0, MOST_LINES).map(inScreenWords), ...more] };
}

export const importTask = defineTask<ImportRequest, Outcome>({
  name: 'import',
  async run({ site, actor, onProgress }, request) {
    const kind = allowedKind(actor, 'import', allImports, request.kind);
    const warnings: string[] = [];
    const said = await withLocalCopies(await site.read(actor), site.directory, async (copy) =>
      receiveKind(site, actor, kind, await copy(request.file), {
        ...request.options,
        sample: request.sample && (await copy(request.sample)),
        onWarning: (text) => warnings.push(text),
        onProgress,
      }),
    ).catch(refusalOf);
    return outcomeOf(said, warnings);
  },
});

export interface ExportRequest {
  readonly kind: string;
  readonly format: FileFormat;
  /** The header and a sample row, in place of records. */
  readonly isTemplate: boolean;
  readonly options: ExportOptions;
}

export const exportTask = defineTask<ExportRequest, Outcome>({
  name: 'export',
  run({ site, actor }, { kind: named, format, isTemplate, options }) {
    const kind = isTemplate
      ? templateKind(actor, allExports, named)
      : allowedKind(actor, 'export', allExports, named);
    const words = isTemplate ? ['template'] : Object.entries(options).map((pair) => pair.join('-'));
    const name = `${[kind.name, ...words].join('-')}.${format}`;
    return site.snapshot(actor, async (snapshot) => {
      const content = isTemplate
        ? [templateFile(kind, format)]
        : await exportFile(snapshot, ownPartOf(kind), format, options);
      const { bytes } = await storeFile(
        site,
        actor,
        {
          folder: 'spool',
          name,
          audit: (change, file) => change.audit('export', fileRecord(file), kind.name),
        },
        content,
      );
      const warnings = (!isTemplate && (await kind.warnings?.(snapshot, options))) || [];
      return outcomeOf(`spool/${name} is ready to fetch, ${counted(bytes, 'byte')}`, warnings);
    });
  },
});
