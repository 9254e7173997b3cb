import { transferList } from './transfer-list.ts';

export default transferList('SA.RP.BC', 'Bank Cash Requirements');
