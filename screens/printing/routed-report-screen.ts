import { printerNamed } from '#domain/spool/printers';
import { field, optional, type Screen, tabAfter } from '#forms/kit';
import type { Report } from '#reports/report';
import { dayType } from '#values/day';
import { text } from '#values/value-type';
import { orderReport } from './order-report.ts';
import { parameterFields, parameterPage, typedFrom } from './parameter-fields.ts';
import { printerField } from './printer-field.ts';
import { identityOf, type ReportScreenSpec } from './report-screen.ts';
import { requestPage } from './request-page.ts';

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
  const routingPage = requestPage(routingPicture(report.title), ROUTING_FIELDS, 'Press ENTER to go on');
  const secondPage = parameterPage(report, keys, spec.notes);
  const identity = identityOf(report, spec);
  const { code } = identity;
  return {
    ...identity,
    problems: () => [...routingPage.problems(), ...secondPage.problems()],
    run: (visit) =>
      routingPage.run(visit, async ({ department, person, phone, date, printer }) => {
        if (printer) printerNamed(visit.context, printer);
        const routing = [department, person, phone, date ?? visit.context.now.day].join(', ');
        await secondPage.run(visit, async (values) =>
          visit.leave(
            await orderReport(visit, report, { code, typed: typedFrom(keys, values), routing, printer }),
          ),
        );
        return undefined;
      }),
  };
}
