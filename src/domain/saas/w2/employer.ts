import type { Employer } from '#formats/efw2';
import type { Context } from '../../site/context.ts';
import { requireSetting, type Setting } from '../../site/setting.ts';
import { employerEin, employerName } from '../settings.ts';
import {
  contactEmail,
  contactName,
  contactPhone,
  employerAddress,
  employerCity,
  employerState,
  employerZip,
  kindOfEmployer,
  ssaUserId,
} from './settings.ts';

export interface Filer extends Employer {
  /** The settings that Social Security wants and that are left blank. */
  readonly unset: readonly string[];
}

/** The name and EIN are needed at once. The rest may wait, so that the figures can be checked before filing. */
export function filerOf(context: Context): Filer {
  const unset: string[] = [];
  function wanted(setting: Setting<string | null>): string {
    const value = context.setting(setting);
    if (value === null) unset.push(setting.name);
    return value ?? '';
  }
  return {
    name: requireSetting(context, employerName),
    ein: requireSetting(context, employerEin),
    address1: wanted(employerAddress),
    address2: null,
    city: wanted(employerCity),
    state: wanted(employerState),
    zip: wanted(employerZip),
    kind: context.setting(kindOfEmployer),
    userId: wanted(ssaUserId),
    contactName: wanted(contactName),
    contactPhone: wanted(contactPhone),
    contactEmail: wanted(contactEmail),
    unset,
  };
}
