import { parentCode } from '#forms/dispatch/registry';
import { CLERK } from './college.ts';
import { signedOn } from '../operator.ts';

/** An operator who has reached a screen from its menu, typing its code and then `keys` in the menu's fields. */
export async function fromMenu(site, code, keys = '', person = CLERK) {
  const operator = await signedOn(site, person);
  await operator.go(parentCode(code));
  return operator.type(`${code.split('.').at(-1)}${keys}<Enter>`);
}
