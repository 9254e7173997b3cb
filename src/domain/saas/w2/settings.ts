import { KINDS_OF_EMPLOYER } from '#formats/efw2';
import { refuse } from '#values/refusal';
import { digits, oneOf, pattern, text, type ValueType } from '#values/value-type';
import { optionalSetting, setting } from '../../site/setting.ts';

const phoneType: ValueType<string> = {
  ...digits(10),
  width: 14,
  parse: (typed) =>
    /^\d{10}$/.exec(typed.replace(/[-(). ]/g, ''))?.[0] ?? refuse('Enter 10 digits, the area code first'),
};

const emailType: ValueType<string> = {
  ...text(40),
  parse: (typed) =>
    /^(?=.{1,40}$)[\w.+-]+@[\w-]+(\.[\w-]+)+$/.test(typed)
      ? typed
      : refuse('Enter an e-mail address of at most 40 characters'),
};

export const employerAddress = optionalSetting<string>(
  'employer.address',
  text(22),
  "The payer's street address",
);
export const employerCity = optionalSetting<string>('employer.city', text(22), "The payer's city");
export const employerState = optionalSetting<string>(
  'employer.state',
  pattern(2, /^[A-Z]{2}$/, 'a state as two letters'),
  "The payer's state",
);
export const employerZip = optionalSetting<string>(
  'employer.zip',
  pattern(10, /^\d{5}(-?\d{4})?$/, 'a ZIP code of 5 or 9 digits'),
  "The payer's ZIP code",
);
export const kindOfEmployer = setting(
  'w2.kind-of-employer',
  oneOf(...KINDS_OF_EMPLOYER),
  'F',
  'F federal, S state or local, T 501(c), Y both, N none',
);
export const ssaUserId = optionalSetting<string>(
  'w2.user-id',
  pattern(8, /^[\dA-Z]{8}$/, '8 letters and digits'),
  "The filer's user id at Social Security",
);
export const contactName = optionalSetting<string>(
  'w2.contact-name',
  text(27),
  'Whom Social Security asks about the W-2 file',
);
export const contactPhone = optionalSetting<string>('w2.contact-phone', phoneType, "That person's phone");
export const contactEmail = optionalSetting<string>(
  'w2.contact-email',
  emailType,
  "That person's e-mail address",
);
