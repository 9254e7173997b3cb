import { removeSecondFactor } from '#domain/access/second-factor';
import { listUsers, resetUser, setDisabled, unlockUser } from '#domain/access/users';
import {
  alsoAt,
  asCount,
  changeEach,
  confirm,
  editList,
  field,
  letter,
  optional,
  tabAfter,
  type Visit,
} from '#forms/kit';
import { formatMoment } from '#values/moment';
import { refuse } from '#values/refusal';
import { counted } from '#values/text';
import { upperText } from '#values/value-type';
import { giveOneTimePassword } from './one-time-password.ts';
import { userRights } from './user-rights.ts';

const openUser = (visit: Visit, user: string): Promise<void> =>
  visit.open({ ...userRights, code: visit.screen.code }, { user });

async function reset(visit: Visit, userId: string): Promise<string> {
  if (!(await confirm(visit, `User ${userId}`, ['Replace the password with a one-time password?'])))
    return 'Not reset';
  await giveOneTimePassword(visit, userId, resetUser);
  return `Reset user ${userId}`;
}

async function removeFactor(visit: Visit, userId: string): Promise<string> {
  const question = 'Remove the second factor? Whoever has the password can then set up a new one.';
  if (!(await confirm(visit, `User ${userId}`, [question]))) return 'Not removed';
  await visit.change((change) => removeSecondFactor(change, userId));
  return `Removed the second factor of ${userId}`;
}

const users = editList({
  code: 'SM.US',
  title: 'Users and Roles',
  roles: ['admin'],
  help: `Type a letter beside a user and press ENTER. C changes roles, employee id, quals and departments. R gives a
    one-time password and unlocks. U forgets wrong passwords and PINs. D disables and E enables. F removes the second
    factor of a user who has lost it. PF6 adds a user. A change reaches an open terminal at its next key. SSH keys are kept with the command greenbar user key.`,
  picture: `
C Change   R Reset password   U Unlock   D Disable   E Enable   F Factor lost
...
Start at Userid: {from              }`,
  keys: { from: tabAfter(optional(field('Userid', upperText(20)))) },
  rows:
    ({ from }, context) =>
    (slice) =>
      listUsers(context, from ?? '', slice),
  identify: (user) => user.userId,
  inputs: { command: optional(letter('Command', 'C', 'R', 'U', 'D', 'E', 'F')) },
  fixedColumns: 2,
  columns: [
    ['Cmd', 'command'],
    ['Userid', 20, (user) => user.userId],
    ['State', 11, (user) => user.state],
    ['Wrong\nPINs', 5, (user) => asCount(user.wrongPins || null)],
    ['Roles', 36, (user) => shortened(user.roles, 36)],
    ['Employee', 9, (user) => user.employeeId],
    ['Quals', 13, (user) => shortened(user.quals, 13)],
    ['Departments', 13, (user) => shortened(user.departments, 13)],
    ['Last sign-on', 16, (user) => user.lastSignOn && formatMoment(user.lastSignOn)],
    ['Campuses', 13, (user) => shortened(user.campuses, 13)],
  ],
  empty: 'No user from there on. PF6 adds one',
  afterSave: 'inputs',
  actions: { PF6: { label: 'add', run: (visit) => openUser(visit, '') } },
  async save(guarded, edits) {
    // These commands overwrite nothing that was shown, and a user who keeps signing on must not hold off a D.
    const visit = guarded.guardedBy(() => Promise.resolve());
    const alone = edits.find(({ command }) => command === 'C' || command === 'R' || command === 'F');
    if (alone && edits.length > 1) refuse('C, R and F take one user at a time. Clear the other letters');
    if (alone?.command === 'R') return reset(visit, alone.row.userId);
    if (alone?.command === 'F') return removeFactor(visit, alone.row.userId);
    if (alone) return void (await openUser(visit, alone.row.userId));
    const outcomes = await changeEach(visit, edits, async (change, { row, command }) => {
      if (command !== 'U') return setDisabled(change, row.userId, command === 'D');
      await unlockUser(change, row.userId);
      return 'changed';
    });
    return `${counted(outcomes.filter((outcome) => outcome === 'changed').length, 'user')} changed`;
  },
});

export default alsoAt('AO.SY.US', users);

/** Says how many are left out, so that nobody seems to have fewer rights than they do. */
function shortened(all: readonly string[], width: number, shown = all.length): string {
  const line = [...all.slice(0, shown), ...(shown < all.length ? [`+${all.length - shown}`] : [])].join(' ');
  return line.length > width ? shortened(all, width, shown - 1) : line || 'all';
}
