import { type Field, form, optional, type Screen } from '#forms/kit';
import type { Identity } from '#forms/screen';
import type { Report } from '#reports/report';
import { orderReport } from './order-report.ts';
import { parameterFields, parameterPicture, PRINT_HINT, typedFrom } from './parameter-fields.ts';
import { printerField } from './printer-field.ts';

export interface ReportScreenSpec<Name extends string> {
  /** What the report holds. How to print it is added. */
  readonly help: string;
  /** The report's first code and its title, when left out. */
  readonly code?: string;
  readonly title?: string;
  /** Fewer than the report's own, for a restricted menu. */
  readonly roles?: Identity['roles'];
  /** Key fields to use for parameters, so that they carry over, have search lists and are required by the menu. */
  readonly keys?: Partial<Record<Name, Field<unknown>>>;
  /** Lines under the inputs. */
  readonly notes?: string;
}

const HOW_TO_PRINT = `ENTER puts the report in the spool, where SP shows it. It goes to a printer only when one is
named; PF1 on Printer lists them. A long report runs while you work on, and says when it is ready.`;

export function identityOf(
  report: Report,
  { help, code = report.codes[0], title = report.title, roles = report.roles }: ReportScreenSpec<string>,
): Identity {
  return { code, title, roles, help: `${help}\n\n${HOW_TO_PRINT}` };
}

/** A menu code that asks for a report's parameters and prints it on ENTER. */
export function reportScreen<Name extends string>(
  report: Report<Name>,
  spec: ReportScreenSpec<NoInfer<Name>>,
): Screen {
  const keys = parameterFields(report, spec.keys);
  const fields = { ...keys, printer: optional(printerField) };
  const request = form({
    ...identityOf(report, spec),
    picture: parameterPicture(report, fields, spec.notes),
    fields,
    keepsInput: true,
    hint: PRINT_HINT,
    save: (visit, values) =>
      orderReport(visit, report, {
        code: visit.screen.code,
        typed: typedFrom(keys, values),
        printer: values.printer,
      }),
  });
  // The menu requires these as it does a screen's key fields.
  return { ...request, keys };
}
