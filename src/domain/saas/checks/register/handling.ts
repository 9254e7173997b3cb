// What people do to one check. Each function gives the message to show.
import type { Address, CheckFace } from '#db/tables/saas-checks';
import { refuse } from '#values/refusal';
import type { Change } from '../../../site/context.ts';
import { checkNumberText, type CheckRequest, faceOf } from '../types.ts';
import { addressesFor } from './addresses.ts';
import type { Move } from './moves.ts';
import { approveRequest, dropRequest, moveCheck, type Remark } from './record.ts';
import { checkNumbered, type StandingCheck } from './standing.ts';

const NEXT_STEP = 'I on SA.CR asks for its reissue';

async function make(change: Change, move: Move, check: StandingCheck, remark?: Remark): Promise<string> {
  return `Check ${checkNumberText(check.number)} is ${await moveCheck(change, move, check, remark)}`;
}

export async function addRequest(
  { db, actor, now }: Change,
  kind: CheckRequest['kind'],
  number: number | null,
  face: CheckFace,
): Promise<number> {
  const { id } = await db
    .insertInto('checkRequests')
    .values({
      ...faceOf(face),
      kind,
      number,
      stage: 'pending',
      submittedBy: actor.userId,
      submittedDay: now.day,
    })
    .returning('id')
    .executeTakeFirstOrThrow();
  return id;
}

export async function requestStop(change: Change, number: number, reason: string): Promise<string> {
  const check = await checkNumbered(change, number);
  const said = await make(change, 'stop', check, { reason });
  await addRequest(change, 'stop', number, { ...check, memo: reason });
  return `${said}. Someone else must approve it`;
}

/** The replacement has the same payee and amount, and goes where `addressesFor` proposes unless told. */
export async function requestReissue(change: Change, number: number, address?: Address): Promise<string> {
  const check = await checkNumbered(change, number);
  const said = await make(change, 'reissue', check);
  await addRequest(change, 'reissue', number, {
    ...check,
    ...(address ?? (await addressesFor(change, check)).proposed),
  });
  return `${said}. Someone else must approve it`;
}

export async function returnCheck(change: Change, number: number, reason: string): Promise<string> {
  return `${await make(change, 'return', await checkNumbered(change, number), { reason })}. ${NEXT_STEP}`;
}

export async function markReceived(change: Change, number: number): Promise<string> {
  return make(change, 'receive', await checkNumbered(change, number));
}

/** The move that approves or rejects whatever waits on this check. */
export function answerTo({ status, number }: StandingCheck, answer: 'approve' | 'reject'): Move {
  if (status === 'Stop Pending') return `${answer}Stop`;
  if (status === 'Reissue Pending') return `${answer}Reissue`;
  return refuse(`Check ${checkNumberText(number)} is ${status}: no request waits on it`);
}

/** `shownId` is the request that the approver read. */
export async function answerRequest(
  change: Change,
  number: number,
  answer: 'approve' | 'reject',
  { reason, shownId }: { readonly reason?: string; readonly shownId?: number } = {},
): Promise<string> {
  const check = await checkNumbered(change, number);
  const { request } = check;
  const move = answerTo(check, answer);
  if (shownId !== undefined && shownId !== request?.id)
    refuse('The request was changed meanwhile. Read it again');
  const said = await make(change, move, check, { reason, submittedBy: request?.submittedBy });
  if (move === 'rejectStop') return `${said} until ${request?.submittedBy} withdraws the request`;
  if (answer === 'reject') await dropRequest(change, request);
  else if (request) await approveRequest(change, request);
  if (move === 'approveStop') return `${said}. ${NEXT_STEP}`;
  return move === 'approveReissue' ? `${said}. SA.RI prints its replacement` : said;
}

/** Withdraws one's own stop request, or takes an approved reissue off the print queue. */
export async function takeBack(
  change: Change,
  number: number,
  move: 'withdrawStop' | 'removeReissue',
): Promise<string> {
  const check = await checkNumbered(change, number);
  const said = await make(change, move, check);
  await dropRequest(change, check.request);
  return `${said} again`;
}
