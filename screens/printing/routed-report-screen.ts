import { printerNamed } from '#domain/spool/printers';
import { field, form, optional, type Screen, tabAfter } from '#forms/kit';
import type { Report } from '#reports/report';
import { dayType } from '#values/day';
import { text } from '#values/value-type';
import { orderReport } from './order-report.ts';
import { parameterFields, parameterPicture, PRINT_HINT, typedFrom } from './parameter-fields.ts';
import { printerField } from './printer-field.ts';
import { identityOf, type ReportScreenSpec } from './report-screen.ts';

const ROUTING_FIELDS = {
  department: tabAfter(field('Department', text(12))),
  person: tabAfter(field('Person', text(12))),
  phone: tabAfter(field('Phone number', text(12))),
  date: tabAfter(optional(field('Date', dayType))),
  printer: optional(printerField),
};

const routingPicture = (title: string): string => `

Report Name: ${title}

                          REPORT ROUTING INFORMATION

  Say who is to receive this report and press ENTER. Each item takes up to
  12 characters. With no printer, the report only goes to the spool.

  DEPARTMENT TO RECEIVE REPORT => {department}
  PERSON TO RECEIVE REPORT =====> {person    }
  PHONE NUMBER (above person) ==> {phone     }
  DATE (Default Today's Date) ==> {date      }
  PRINTER (PF1 lists them) =====> {printer   }`;

/** A menu code that asks who is to receive a report, then for its parameters, and returns to the menu. */
export function routedReportScreen<Name extends string>(
  report: Report<Name>,
  spec: ReportScreenSpec<NoInfer<Name>>,
): Screen {
  const keys = parameterFields(report, spec.keys);
  const identity = identityOf(report, spec);
  const parametersPage = (routing: string, printer: string | null): Screen =>
    form({
      ...identity,
      picture: parameterPicture(report, keys, spec.notes),
      fields: keys,
      keepsInput: true,
      hint: PRINT_HINT,
      save: async (visit, values) =>
        visit.leave(
          await orderReport(visit, report, {
            code: identity.code,
            typed: typedFrom(keys, values),
            routing,
            printer,
          }),
        ),
    });
  const routingPage = form({
    ...identity,
    picture: routingPicture(report.title),
    fields: ROUTING_FIELDS,
    keepsInput: true,
    hint: 'Press ENTER to go on',
    save(visit, { department, person, phone, date, printer }) {
      if (printer) printerNamed(visit.context, printer);
      return parametersPage(
        [department, person, phone, date ?? visit.context.now.day].join(', '),
        printer,
      ).run(visit);
    },
  });
  return {
    ...routingPage,
    problems: () => [...routingPage.problems(), ...parametersPage('', null).problems()],
  };
}
