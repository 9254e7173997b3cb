import { menu } from '#forms/kit';

export default menu({
  code: 'AO.SY',
  title: 'System Functions (Restricted Transaction)',
  heading: 'SYSTEM FUNCTIONS MENU',
  order: 'US ST PC TC QU EM JB CL AU WC BU RN SU',
  help: `The records that the rest of ASTRA works on. Most can also be loaded from a spreadsheet with the command
    greenbar import. Users, settings and the audit trail are the same screens as on the menu SM. Type a code and
    press ENTER.`,
});
