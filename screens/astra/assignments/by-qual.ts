import type { Screen } from '#forms/kit';
import assignmentsByQual from '../display/qual/assignments.ts';

export default { ...assignmentsByQual, code: 'AO.AS.AQ', title: 'Assignment by Qual-1' } satisfies Screen;
