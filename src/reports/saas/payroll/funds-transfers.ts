import { transferList } from './transfer-list.ts';

export default transferList('SA.RP.EF', 'Electronic Funds Transfer List');
