import { menu } from '#forms/kit';

export default menu({
  code: 'FAO.U',
  title: 'Update Processes',
  order:
    'CWJA CWTE CWTS CWAP CWDT CWAW CWYR CWPC WORK ISIS ISIC PELL LOAN PACK VERF ENRL WDRW CAMP CWDP CWRO CWSU FASU',
  codeWidth: 4,
  help: 'These processes change work-study and financial aid records. Type a code and press ENTER.',
});
