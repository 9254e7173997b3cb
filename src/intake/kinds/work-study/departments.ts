import { searchDepartments, storeDepartment } from '#domain/work-study/setup/departments';
import { unitNameType } from '#domain/work-study/types';
import { column } from '../../columns.ts';
import { defineKind } from '../../kind.ts';
import { department } from './shared-columns.ts';

export default defineKind({
  name: 'departments',
  about: 'The departments that hire work-study students',
  key: ['department'],
  columns: { department, name: column.text(unitNameType, 'Library', { aliases: ['department name'] }) },
  store: storeDepartment,
  rows: (context) => searchDepartments(context),
});
