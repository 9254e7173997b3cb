import type {
  AnsweredAward,
  AnsweredStudent,
  CodResponse,
  ResponseCode,
  Verdict,
} from '#formats/federal-aid/cod-response';
import { WHOLE_AWARD } from './history.ts';

export interface Answer {
  readonly number: number;
  readonly code: ResponseCode;
  readonly edits: string;
}

/** The verdict on the innermost thing, which a rejection of anything around it overrules. */
function answerOn(
  number: number,
  outerFirst: readonly Verdict[],
  ownEdits: readonly Verdict[],
): Answer | null {
  const codes = outerFirst.map(({ code }) => code);
  const code = codes.includes('R') ? 'R' : codes.findLast((each) => each !== null);
  return code
    ? { number, code, edits: [...new Set(ownEdits.flatMap(({ edits }) => edits))].join(', ') }
    : null;
}

/**
 * What a response says of one award that was sent and of its disbursements. Nothing where it does not say:
 * only a standard response, which lists what failed, accepts by silence.
 */
export function answersTo(
  response: CodResponse,
  student: AnsweredStudent | undefined,
  award: AnsweredAward | undefined,
  numbers: readonly number[],
): Answer[] {
  const isRejected = response.verdicts.some(({ code }) => code === 'R');
  if (!student && !isRejected && !response.isStandard) return [];
  const around = [
    ...response.verdicts,
    ...(student ? [student.verdict] : []),
    ...(award ? [award.verdict] : []),
  ];
  const onDisbursements = numbers.map((number) => {
    const own =
      award?.disbursements.filter((each) => each.number === number).map(({ verdict }) => verdict) ?? [];
    return answerOn(number, [...around, ...own], own);
  });
  return [answerOn(WHOLE_AWARD, around, around), ...onDisbursements].filter((answer) => answer !== null);
}
