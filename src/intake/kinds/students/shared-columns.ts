import { studentIdType } from '#domain/students/types';
import { type SisTerm, sisTermType } from '#values/sis-term';
import { type Column, column } from '../../columns.ts';

export const studentId = column.id(studentIdType, '9000000001', {
  aliases: ['USCID', 'student', 'student number'],
  about: '10 digits',
});

export const sisTerm: Column<SisTerm> = {
  form: 'term',
  type: sisTermType,
  sample: '20261',
  about: 'The calendar year, then 1 spring, 2 summer or 3 fall',
};
