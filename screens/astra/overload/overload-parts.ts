import { bankRoom, type BankRoom } from '#domain/astra/bank/balance';
import {
  type CourseId,
  coursesAmong,
  type InstructorOverload,
  instructorOverload,
  type LoadRow,
} from '#domain/astra/overload/designate';
import { employeeName } from '#domain/astra/records/employees';
import { formatEmployeeId } from '#domain/astra/records/types';
import type { Context } from '#domain/site/context';
import { asDay, asPoints, type Column, type Filling, type Shown } from '#forms/kit';
import type { Term } from '#values/term';
import { termFigure } from '../instructor-head.ts';

export interface OverloadView extends InstructorOverload {
  readonly bank: BankRoom;
}

interface Keys {
  readonly employeeId: string;
  readonly term: Term;
}

export const OVERLOAD_HEAD = `
Employee Id: {id       } {name                   }        Total Points: {total}
Home Qual-1: {home                               }         Ovld Points: {over }
Place: {place                                    }          Designated: {desig}
       {placeMore                                }          Bank Limit: {limit}
                                                    Now in Grfther Bnk: {older}
                                                    Now in Regular Bnk: {bank }
...`;

export async function loadOverload(context: Context, { employeeId, term }: Keys): Promise<OverloadView> {
  return {
    ...(await instructorOverload(context, employeeId, term)),
    bank: await bankRoom(context, employeeId, term),
  };
}

export async function loadCourses(context: Context, keys: Keys & CourseId): Promise<OverloadView> {
  const view = await loadOverload(context, keys);
  return { ...view, rows: await coursesAmong(context, view.rows, keys) };
}

/** `place` and `placeMore` say which letters the screen takes. */
export function showOverload(
  view: OverloadView,
  place: string,
  placeMore = '',
): Filling<typeof OVERLOAD_HEAD> {
  const { employee, bank } = view;
  const bankFigure = (name: keyof BankRoom['why']): Shown => asPoints(bank[name], () => bank.why[name]);
  return {
    id: formatEmployeeId(employee.employeeId),
    name: employeeName(employee),
    home: view.home,
    place,
    placeMore,
    total: termFigure(view, 'total'),
    over: termFigure(view, 'overload'),
    desig: termFigure(view, 'designated'),
    limit: bankFigure('limit'),
    older: bankFigure('grandfathered'),
    bank: bankFigure('regular'),
  };
}

type LoadColumns = readonly Column<LoadRow, { choice: unknown }>[];

/** Puts what tells a course or task between the columns that every row has. */
export const loadColumns = (middle: LoadColumns): LoadColumns => [
  ['', 'choice'],
  ['Qual-1', 6, (row) => row.qual],
  ['GL-Cd', 5, (row) => row.glCode],
  ...middle,
  ['TmPts', 6, (row) => asPoints(row.points)],
  ['Bank', 6, (row) => asPoints(row.bank || null)],
  ['Paymt', 6, (row) => asPoints(row.pay || null)],
  ['Desig.', 6, (row) => asDay(row.designatedOn, 'YYMMDD')],
];

export const COURSE_COLUMNS = loadColumns([
  ['Cmp', 3, (row) => row.campus],
  ['Ref#', 6, (row) => row.reference ?? row.taskCode],
  ['TT', 2, (row) => (row.teamTaught ? 'X' : '')],
  ['Title', 22, (row) => row.title],
]);
