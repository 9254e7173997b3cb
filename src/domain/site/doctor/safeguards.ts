// The safeguards that stay off until a site switches them on.
import { counted } from '#values/text';
import { secondFactorRoles } from '../../access/settings.ts';
import { isEncrypted } from '../encryption.ts';
import { connectionsPerAddress, failuresPerAddress } from '../settings.ts';
import { type Check, verdict } from './check.ts';

const encryption: Check = {
  subject: 'Encryption',
  examine: async (context) =>
    verdict(
      [
        !(await isEncrypted(context)) &&
          'Whoever reads the data folder or a backup reads every SSN. Run: greenbar encrypt --key-file FILE',
      ],
      'The database is encrypted',
    ),
};

const secondFactor: Check = {
  subject: 'Second factor',
  async examine({ db, setting }) {
    const roles = setting(secondFactorRoles);
    const advice = `greenbar setting set ${secondFactorRoles.name} all`;
    if (!roles) return verdict([`A password is all that it takes to sign on. Run: ${advice}`], '');
    // Students are not counted, since they reach only their own timesheets.
    const spared = await db
      .selectFrom('users')
      .innerJoin('userGrants', 'userGrants.userId', 'users.userId')
      .select('value')
      .distinct()
      .where('disabled', '=', 0)
      .where('kind', '=', 'roles')
      .where('value', '<>', 'cws-student')
      .where(
        'users.userId',
        'not in',
        db.selectFrom('userGrants').select('userId').where('kind', '=', 'roles').where('value', 'in', roles),
      )
      .orderBy('value')
      .execute();
    const names = spared.map(({ value }) => value).join(', ');
    return verdict(
      [names !== '' && `Users who hold ${names} need only a password. Add those roles, or run: ${advice}`],
      'Every member of staff must give a code',
    );
  },
};

const addressLimits: Check = {
  subject: 'Address limits',
  examine({ setting }) {
    const [connections, failures] = [setting(connectionsPerAddress), setting(failuresPerAddress)];
    return verdict(
      [
        connections === 0 &&
          `One machine can fill the server. Name any proxy first, then restart the server after: greenbar setting set ${connectionsPerAddress.name} 50`,
        failures === 0 &&
          `One machine can lock every user by guessing. Name any proxy first, then run: greenbar setting set ${failuresPerAddress.name} 20`,
      ],
      `An address may have ${counted(connections, 'connection')} and ${counted(failures, 'failed sign-on')}`,
    );
  },
};

export const SAFEGUARDS: readonly Check[] = [encryption, secondFactor, addressLimits];
