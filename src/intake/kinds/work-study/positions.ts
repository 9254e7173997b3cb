import { listPositions } from '#domain/work-study/positions/position';
import { moneyType } from '#values/hundredths';
import { column } from '../../columns.ts';
import { defineExport } from '../../kind.ts';
import { studentId } from '../students/shared-columns.ts';
import { allocation, department, hourlyRate, jobCode, position, year } from './shared-columns.ts';

export default defineExport({
  name: 'work-study-positions',
  about: 'Each position with what it has paid, and who pays it',
  columns: {
    year,
    studentId,
    position,
    department,
    jobCode,
    allocation,
    hourlyRate,
    paid: column.amount(moneyType, '240.00', {
      about: 'Paid to date: federal and department share together',
    }),
    federal: column.amount(moneyType, '180.00'),
    departmentShare: column.amount(moneyType, '60.00'),
    overage: column.amount(moneyType, '0.00', {
      about: "Earned beyond the allocation, and the department's alone",
    }),
  },
  rows: (context) => listPositions(context),
});
