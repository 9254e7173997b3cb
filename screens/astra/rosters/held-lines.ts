import { VIEWERS } from '#domain/astra/roles';
import { letGo, listHolds } from '#domain/astra/rosters/store-holds';
import { whyHeld } from '#domain/astra/rosters/holds';
import { changeEach, editList, letter } from '#forms/kit';
import { counted } from '#values/text';

export default editList({
  code: 'AO.TA.HL',
  title: 'Held Roster Lines',
  roles: VIEWERS,
  help: `The lines in your quals that were held back with PF11 on RE. A held line is not paid, in that period or any
    later one. Its points and hours roll forward and gather until it is let go.

    Type L beside a line and press ENTER to let it go. All that it has gathered is then on the next roster that
    level 1 signs. Nobody lets go a line that pays them. PF1 on a reason says who gave it, and when.`,
  picture: `
...`,
  load: (context) => listHolds(context),
  rows: (holds) => holds,
  identify: (hold) => hold.id,
  inputs: { action: letter('Let go', 'L') },
  columns: [
    ['L', 'action'],
    ['QUAL-1', 6, (hold) => hold.qual],
    ['CL', 2, (hold) => hold.payClass],
    ['EMPLOYEE', 9, (hold) => hold.employeeId],
    ['NAME', 16, (hold) => hold.name],
    ['G.L.', 5, (hold) => hold.glCode],
    ['FROM', 7, (hold) => hold.fromPeriod],
    ['REASON', 24, (hold) => ({ text: hold.reason, why: () => [whyHeld(hold)] })],
  ],
  empty: 'No line is held back in your quals',
  hint: 'Type L beside each line to let go, and press ENTER',
  async save(visit, edits) {
    await changeEach(visit, edits, (change, { row }) => letGo(change, row.id));
    return `${counted(edits.length, 'line')} let go, to be paid on the next roster that is signed`;
  },
});
