import { SYSTEM } from '#domain/access/actor';
import { hashPassword } from '#domain/access/passwords';
import { addUser } from '#domain/access/users';
import { changeSetting } from '#domain/site/setting-list';

export const USER_PASSWORD = 'Green-bar1';
const passwordHash = await hashPassword(USER_PASSWORD);

export function storeUser(site, userId, roles, more = {}) {
  return site.change(SYSTEM, (change) =>
    addUser(change, { userId, roles, passwordHash, mustChangePassword: false, ...more }),
  );
}

export function storeSetting(site, name, value) {
  return site.change(SYSTEM, (change) => changeSetting(change, name, value));
}
