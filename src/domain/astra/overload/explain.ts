import { formatHundredths as show, plus } from '#values/hundredths';
import { academicYearOf } from '#values/term';
import type { Context } from '../../site/context.ts';
import { type Limit, limitInForce, limitsOf } from '../assignments/limits.ts';
import type { PointTotals, Totals } from '../assignments/totals.ts';
import type { Employee } from '../records/types.ts';
import { undesignated } from './allotment.ts';

export interface Instructor {
  readonly employee: Employee;
  readonly totals: Totals;
}

export type TotalsFigure = keyof PointTotals;

const SEASONS = ['fall', 'spring', 'summer A', 'summer B'];

const LIMITED_BY: Partial<Record<TotalsFigure, Limit['kind']>> = {
  total: 'term',
  overload: 'overload',
  partTime: 'partTime',
  administrative: 'administrative',
};

async function limitLines(
  context: Context,
  { employee, totals }: Instructor,
  figure: TotalsFigure,
): Promise<string[]> {
  const limit = limitsOf(employee).find(({ kind }) => kind === LIMITED_BY[figure]);
  if (!limit) return [];
  const { points, source } = await limitInForce(context, employee.employeeId, totals.asked, limit);
  const span = limit.kind === 'term' ? 'term' : 'year';
  return ['', `The ${span} has ${show(limit.counted(totals))} against a limit of ${show(points)}.`, source];
}

function termLines({ employee, totals }: Instructor, figure: TotalsFigure): string[] {
  const { inLoad, overload, partTime, administrative, total, designated } = totals.term;
  const work = show(plus(inLoad, overload));
  const againstLoad = (arithmetic: string): string[] =>
    employee.payClass === 'J1'
      ? [`Contract ${employee.contract} has a load of ${show(totals.load)} in ${totals.asked}.`, arithmetic]
      : ['Only full-time faculty (J1) have a load and overload.'];
  const parts = { 'in load': inLoad, overload, 'part-time': partTime, administrative };
  return {
    total: [
      ...Object.entries(parts).map(
        ([name, part], index) => `${index ? '+' : ' '} ${show(part).padStart(6)} ${name}`,
      ),
      `= ${show(total).padStart(6)} in ${totals.asked}`,
    ],
    inLoad: againstLoad(`Courses and R tasks come to ${work}, of which ${show(inLoad)} are in load.`),
    overload: againstLoad(
      overload > 0
        ? `${work} courses and R tasks - ${show(totals.load)} load = ${show(overload)} overload`
        : `Courses and R tasks come to ${work}, which is within load.`,
    ),
    designated: [
      `${show(overload)} overload - ${show(designated)} designated = ${show(undesignated(totals.term))} still to designate`,
      'Overload is neither paid nor banked until it is designated.',
    ],
    partTime: [`${show(partTime)} points of courses and R tasks are paid by the point on P1.`],
    administrative: [`${show(administrative)} points of A tasks are paid on top of load.`],
  }[figure];
}

/** The arithmetic of one of the term's totals, and the limit on it. */
export async function explainTerm(
  context: Context,
  instructor: Instructor,
  figure: TotalsFigure,
): Promise<string[]> {
  return [...termLines(instructor, figure), ...(await limitLines(context, instructor, figure))];
}

/** The terms that make up one of the year's totals, and the limit on it. */
export async function explainYear(
  context: Context,
  instructor: Instructor,
  figure: TotalsFigure,
): Promise<string[]> {
  const { seasons, year, asked } = instructor.totals;
  return [
    ...seasons.map(
      (each, index) => `${index ? '+' : ' '} ${show(each[figure]).padStart(6)} ${SEASONS[index]}`,
    ),
    `= ${show(year[figure]).padStart(6)} in academic year ${academicYearOf(asked)}`,
    ...(figure === 'total' ? [] : await limitLines(context, instructor, figure)),
  ];
}
