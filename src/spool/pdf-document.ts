import pdfmake from 'pdfmake';
import type { TDocumentDefinitions } from 'pdfmake/interfaces.js';
import { UNICODE_FONT } from './fonts.ts';

pdfmake.setFonts({ courier: { normal: 'Courier' }, unicode: { normal: UNICODE_FONT } });
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => path === UNICODE_FONT || path === 'Courier');

/** For documents with a layout of their own, such as checks. The fonts are `courier` and `unicode`. */
export function pdfFrom(document: TDocumentDefinitions): Promise<Buffer> {
  return pdfmake
    .createPdf({ defaultStyle: { font: 'unicode' }, ...document }, { fontLayoutCache: false })
    .getBuffer();
}
