import { balanceList } from './balance-list.ts';

export default balanceList('AO.RP.BA', 'Bank Balance (Active)', 'active');
