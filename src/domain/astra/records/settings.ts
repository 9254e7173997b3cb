import { pointsType } from '#values/hundredths';
import { setting } from '../../site/setting.ts';

export const fullLoad = setting('astra.load.term', pointsType, '60', 'Contract load in fall and in spring');
export const summerLoad = setting('astra.load.summer', pointsType, '24', 'Contract load in the one summer');
