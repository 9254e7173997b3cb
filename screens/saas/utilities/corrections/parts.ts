import { field, tabAfter } from '#forms/kit';
import { Refusal } from '#values/refusal';
import { text } from '#values/value-type';

export const GROUNDS = {
  ticket: tabAfter(
    field('Ticket Number', text(20), { help: 'The help-desk ticket that asked for the correction.' }),
  ),
  reason: field('Reason', text(255), { width: 256 }),
};

export const ENTER_STUDENT = 'Enter a Student ID, or press PF6 to review what waits for approval';

/** Why a request would be refused. The screen still loads, so that PF6 reaches the review. */
export async function obstacleTo(check: () => Promise<unknown>): Promise<string | undefined> {
  try {
    return void (await check());
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}
