import { menu } from '#forms/kit';

export default menu({
  code: 'AO.SY',
  title: 'System Functions (Restricted Transaction)',
  heading: 'SYSTEM FUNCTIONS MENU',
  order: 'US ST PC TC QU EM JB CL AU',
  help: `Users, settings, the audit trail, and the records that the rest of ASTRA works on. Most records can also
    be loaded from a spreadsheet with the command greenbar import. Type a code and press ENTER.`,
});
