import { removeAssignment } from '#domain/astra/assignments/remove-assignment';
import { changeEach, type Visit } from '#forms/kit';

/** Deletes the marked courses or tasks. Gives what to add to the message when one was discontinued instead. */
export async function removeMarked(
  visit: Visit,
  edits: readonly { readonly rowId: string; readonly row: { readonly assignmentId: number } }[],
): Promise<string> {
  const removals = await changeEach(visit, edits, (change, { row }) =>
    removeAssignment(change, row.assignmentId),
  );
  return removals.includes('discontinued') ? '. Closed periods stay: see AO.AS.RA' : '';
}
