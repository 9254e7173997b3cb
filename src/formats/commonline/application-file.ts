import { at, defineRecord, recordFile, type RecordOf } from '../fixed-width.ts';
import { type Sending, sendHeader, sendTrailer, zeros } from './parts.ts';

const LENGTH = 880;
const FILE_CODE = 'A004P';

const header = sendHeader(LENGTH, 'COMMON APPLICATIONS', FILE_CODE);
const trailer = sendTrailer(LENGTH, FILE_CODE, zeros([126, 143]));

/** A private loan whose borrower is the student. */
const application = defineRecord('application', LENGTH, {
  recordCode: at.constant(1, '@1'),
  /** New, corrected or terminated. */
  recordType: at.choice(3, 3, ['A', 'C', 'T']),
  lastName: at.text(4, 38),
  firstName: at.text(39, 50),
  ssn: at.digits(52, 60),
  address1: at.text(61, 90),
  address2: at.text(91, 120),
  city: at.text(121, 144),
  state: at.text(151, 152),
  zip: at.digits(153, 161),
  birthDate: at.day(178, 185),
  loanType: at.constant(186, 'AL'),
  requestedAmount: at.dollars(188, 193),
  uniqueId: at.code(206, 222),
  studentIsBorrower: at.constant(237, 'Y'),
  schoolId: at.digits(345, 352),
  beginDate: at.day(355, 362),
  endDate: at.day(363, 370),
  gradeLevel: at.code(371, 371),
  enrollment: at.code(373, 373),
  completionDate: at.day(374, 381),
  cost: at.dollars(382, 386),
  otherAid: at.dollars(392, 396),
  date1: at.optional(at.day(412, 419), '0'),
  date2: at.optional(at.day(420, 427), '0'),
  date3: at.optional(at.day(428, 435), '0'),
  date4: at.optional(at.day(436, 443), '0'),
  certifiedDate: at.day(444, 451),
  certifiedAmount: at.dollars(468, 472),
  lenderId: at.code(488, 493),
  studentId: at.code(576, 598),
  processingType: at.constant(644, 'GP'),
  amount1: at.optional(at.dollars(680, 684), '0'),
  amount2: at.optional(at.dollars(685, 689), '0'),
  amount3: at.optional(at.dollars(690, 694), '0'),
  amount4: at.optional(at.dollars(695, 699), '0'),
  ...zeros([198, 205], [229, 234], [305, 321], [387, 391], [397, 411], [473, 476]),
  ...zeros([494, 513], [545, 552], [673, 679], [700, 707], [800, 808]),
  terminator: at.constant(LENGTH, '*'),
});

export type Application = RecordOf<typeof application>;

export function applicationFile(sending: Sending, applications: readonly Application[]): string {
  return recordFile([
    header.write(sending),
    ...applications.map((each) => application.write(each)),
    trailer.write({ ...sending, count: applications.length }),
  ]);
}
