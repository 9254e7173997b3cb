import type { Totals } from '#domain/astra/assignments/totals';
import { employeeName } from '#domain/astra/records/employees';
import { type Employee, formatEmployeeId, type Rpa } from '#domain/astra/records/types';
import { asPoints, type Shown } from '#forms/kit';
import { seasonOf, type Term } from '#values/term';

interface Instructor {
  readonly employee: Employee;
  readonly totals: Totals;
}

/** The top of the screens that change one instructor's term. */
export const INSTRUCTOR_HEAD = `
Employee Id: {id       }                               Total Points: {total}
Employee Name: {name                              } Overload Points: {over }
Home Qual-1: {home}                                 Parttime Points: {part }`;

export function showInstructor({
  employee,
  totals,
}: Instructor): Record<'id' | 'name' | 'home' | 'total' | 'over' | 'part', Shown> {
  return {
    id: formatEmployeeId(employee.employeeId),
    name: employeeName(employee),
    home: employee.homeQual,
    total: asPoints(totals.term.total),
    over: asPoints(totals.term.overload),
    part: asPoints(totals.term.partTime),
  };
}

/** The top of the screens that display it, with the year so far. */
export const TOTALS_HEAD = `
                                                  +-------Total Points-------+
Employee....: {id     } {name                   }            InLd    O/L    P/T
Home Qual 1 : {home}                             {season } {load} {over} {part}
Calendar....: {calendar                        } YTD PTS:  {yLd } {yOv } {yPt }`;

const SEASONS = ['FALL:', 'SPRING:', 'SUMMER A:', 'SUMMER B:'];
type TotalsSlot =
  'id' | 'name' | 'home' | 'calendar' | 'season' | 'load' | 'over' | 'part' | 'yLd' | 'yOv' | 'yPt';

export function showTotals(view: Instructor & { readonly term: Term }): Record<TotalsSlot, Shown> {
  const { employee, totals, term } = view;
  return {
    ...showInstructor(view),
    id: employee.employeeId,
    calendar: `${employee.payClass}  Contract: ${employee.contract ?? 'NONE'}`,
    season: SEASONS[seasonOf(term) - 1] ?? '',
    load: asPoints(totals.term.inLoad),
    yLd: asPoints(totals.year.inLoad),
    yOv: asPoints(totals.year.overload),
    yPt: asPoints(totals.year.partTime),
  };
}

export function showRpas(rpas: readonly Rpa[]): string {
  return [...new Set(rpas.map(({ qual, glCode }) => `${qual} ${glCode ?? 'any GL'}`))].join(', ') || 'None';
}
