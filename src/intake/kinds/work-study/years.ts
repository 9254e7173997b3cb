import { listPackages, storePackage } from '#domain/work-study/setup/packages';
import { column, optional } from '../../columns.ts';
import { defineKind } from '../../kind.ts';
import { pack, percent, year } from './shared-columns.ts';

export default defineKind({
  name: 'work-study-years',
  about: "Each package's dates and federal share",
  key: ['year', 'package'],
  columns: {
    year,
    package: pack,
    startDate: column.day('2025-07-01'),
    endDate: column.day('2026-05-13'),
    federalPercent: percent('75', 'A whole percentage'),
    offCampusFederalPercent: optional(percent('50', 'Without it, the same as on campus')),
  },
  store: storePackage,
  rows: (context) => listPackages(context),
});
