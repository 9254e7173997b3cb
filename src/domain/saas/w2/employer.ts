import { isPossibleEin, isState } from '#formats/efw2-edits';
import type { Employer } from '#formats/efw2';
import type { Context } from '../../site/context.ts';
import { requireSetting, type Setting } from '../../site/setting.ts';
import { employerEin, employerName } from '../settings.ts';
import * as settings from './settings.ts';

export interface Filer extends Employer {
  /** About the settings that Social Security wants, and that are blank or cannot be right. */
  readonly warnings: readonly string[];
}

/**
 * The name and EIN are needed at once. The rest may wait, so that the figures can be checked before filing.
 * A filed year keeps the EIN of its file.
 */
export function filerOf(context: Context, filed?: { ein: string }): Filer {
  const unset: string[] = [];
  function wanted(setting: Setting<string | null>): string {
    const value = context.setting(setting);
    if (value === null) unset.push(setting.name);
    return value ?? '';
  }
  const [name, ein] = [requireSetting(context, employerName), requireSetting(context, employerEin)];
  const employer = {
    name,
    ein: filed?.ein ?? ein,
    address1: wanted(settings.employerAddress),
    address2: null,
    city: wanted(settings.employerCity),
    state: wanted(settings.employerState),
    zip: wanted(settings.employerZip),
    kind: context.setting(settings.kindOfEmployer),
    userId: wanted(settings.ssaUserId),
    contactName: wanted(settings.contactName),
    contactPhone: wanted(settings.contactPhone),
    contactEmail: wanted(settings.contactEmail),
  };
  const { state } = employer;
  const warnings = [
    unset.length > 0 && `Before filing, set ${unset.join(', ')} and make the file again`,
    !isPossibleEin(ein) && `No EIN begins with ${ein.slice(0, 2)}. Check ${employerEin.name}`,
    employer.ein !== ein && `The year was filed under EIN ${employer.ein}, which this file keeps`,
    state !== '' && !isState(state) && `${state} is no state. Check ${settings.employerState.name}`,
  ];
  return { ...employer, warnings: warnings.filter((warning) => warning !== false) };
}
