import type { Class } from '#domain/astra/records/types';
import type { Column, Visit } from '#forms/kit';

export const classColumns = (titleWidth: number): Column<Class>[] => [
  ['CMP', 3, (section) => section.campus],
  ['REF#', 6, (section) => section.reference],
  ['COURSE', 9, (section) => section.course],
  ['TITLE', titleWidth, (section) => section.title],
];

export const openClass = (visit: Visit, { campus, reference }: Class): Promise<void> =>
  visit.open('AO.DI.CA', { campus, reference });
