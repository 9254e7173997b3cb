import { outsideFile } from '../command.ts';

/** The Department's published test files, and how many ISIRs each holds. */
export const ISIR_SAMPLES = Object.entries({
  '2024-25/test-isir-file-2024-25.dat.txt': 8,
  '2025-26/applications_2526_ISIR_test_file_09182024.txt': 77,
  '2025-26/corrections_2526_ISIR_test_file_09182024.txt': 8,
  '2026-27/applications_2627_ISIR_test_file_04012026.first60.txt': 60,
  '2026-27/applications_2627_ISIR_test_file_07142025.txt': 56,
  '2026-27/corrections-pushed_2627_ISIR_test_file_08042025.txt': 4,
}).map(([name, count]) => ({ name, count, path: outsideFile(`samples/isir/${name}`) }));
