import { hasRows } from '#db/rows';
import { AID_OFFICERS } from '../records/students.ts';
import { type SetUpPath, stored, usersAdded } from '../site/set-up/steps.ts';
import { allCampuses, isComplete } from './campuses/campuses.ts';

const aid: SetUpPath = {
  application: 'aid',
  title: 'Financial Aid',
  code: 'FAO.U.FASU',
  roles: AID_OFFICERS,
  steps: [
    {
      title: 'An aid officer',
      need: 'required',
      advice: 'Add an aid-officer, limited to some campuses or to none.',
      ...usersAdded(AID_OFFICERS),
    },
    {
      title: 'Campuses and federal codes',
      need: 'required',
      advice:
        "Add each campus with its school code, routing id and OPE id. MAIN takes them from an admin's settings, under aid.",
      kind: 'campuses',
      code: 'FAO.U.CAMP',
      isDone: async (context) => (await allCampuses(context)).every(isComplete),
    },
    {
      title: 'Term dates',
      need: 'optional',
      advice:
        "Without them a term has no census date, and its dates are the settings' under aid. On the screen, press PF5 on a campus.",
      kind: 'aid-terms',
      code: 'FAO.U.CAMP',
      ...stored('campusTerms'),
    },
    {
      title: 'Programs of study',
      need: 'required',
      advice:
        "COD rejects a disbursement that does not name the student's program. On the screen, press PF6 on a campus.",
      kind: 'programs',
      code: 'FAO.U.CAMP',
      ...stored('programs'),
    },
    {
      title: 'Students',
      need: 'required',
      advice: 'Give the SSN and birth date too, by which an ISIR finds its student.',
      kind: 'students',
      ...stored('students'),
    },
    {
      title: 'Enrollments',
      need: 'required',
      advice:
        "Each student's credits in a term. Pell also needs the program and the whole year's cost of attendance.",
      kind: 'enrollments',
      code: 'FAO.U.ENRL',
      ...stored('enrollments'),
    },
    {
      title: 'ISIRs',
      need: 'required',
      advice:
        "Import the Department's files as they came. If you are moving in, have an operator hold FA-EXPORT until Pell already released is loaded.",
      kind: 'isirs',
      ...stored('isirs'),
    },
    {
      title: 'Pell already released',
      need: 'moving in',
      advice:
        'What the old system reported this year. Load it before FA-EXPORT next runs, or that Pell is released again.',
      kind: 'pell-disbursements',
      ...stored('pellOpenings'),
    },
    {
      title: 'Loans already certified',
      need: 'moving in',
      advice: "The private loans of the old system, so that lenders' rosters find them.",
      kind: 'loans',
      ...stored('loanOpenings'),
    },
    {
      title: 'Match ISIRs to students',
      need: 'first use',
      advice:
        'The job ISIR-LOAD does it each evening, or an operator runs it now. FAO.U.ISIS lists those that found no student.',
      code: 'PC.JS',
      isDone: ({ db }) => hasRows(db, 'isirs', { state: 'loaded' }),
    },
    {
      title: 'Work out Pell',
      need: 'first use',
      advice:
        'The job FA-TERM-BUILD does it each night, or an operator runs it now. FAO.U.PELL shows each award, or why there is none.',
      code: 'PC.JS',
      ...stored('pellAwards'),
    },
    {
      title: 'Send Pell to COD',
      need: 'first use',
      advice:
        'The job FA-EXPORT writes the file each afternoon. If you are moving in, load Pell already released first.',
      code: 'PC.JS',
      ...stored('codDocuments'),
    },
  ],
};

export default aid;
