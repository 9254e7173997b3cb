import { expect, test } from 'vitest';
import { REPORTS } from '#reports/catalog';
import { ADA, college, COORDINATOR, MATH, VIEWER } from '#test/astra/college';
import { signedOn } from '#test/operator';
import { assign } from '#test/astra/pay';
import { spooledText } from '#test/spool';
import { changeClass, midSpring } from '../../reports/astra/spring.ts';

const ROUTING = 'math<Tab>PAT<Tab>5550100<Enter>';

test('RP: a report is routed, then given a term and a scope', async () => {
  const site = await midSpring();
  const viewer = await signedOn(site, VIEWER);
  await viewer.go('AO.RP');
  await viewer.type('FA<Enter>');
  await viewer.type(ROUTING);
  await viewer.after('Campus/Division', 'B9900<Enter>');
  expect(viewer.message).toBe('There is no division B9900');
  await viewer.type(`${MATH}<Enter>`);
  expect(viewer.message).toBe('AO.RP.FA is spool file 1, 1 page. SP shows it');
  expect(await spooledText(site, 1)).toContain('Deliver to: math, PAT, 5550100, 2006-01-23');
  await viewer.matchesTranscript('astra/report-generator');
});

test('every term report prints from its menu code', async () => {
  const coordinator = await signedOn(await midSpring(), COORDINATOR);
  const codes = REPORTS.flatMap((report) => report.codes).filter((code) =>
    /^AO\.(RP\.|DA\.(NA|LN|TO|SC|UB))/.test(code),
  );
  expect(codes).toHaveLength(28);
  for (const [index, code] of codes.entries()) {
    await coordinator.go(code);
    await coordinator.type(`${ROUTING}<Enter>`);
    expect(coordinator.message).toContain(`${code} is spool file ${index + 1},`);
  }
});

test('NS: a campus is checked for classes without students', async () => {
  const site = await college();
  await changeClass(site, '100001', { enrolled: 0 });
  await assign(site, ADA, '100001');
  await assign(site, ADA, '100002');
  const coordinator = await signedOn(site, COORDINATOR);
  await coordinator.go('AO.DA');
  await coordinator.type('NS<Enter>');
  await coordinator.after('CAMPUS:', '3<Enter>');
  expect(coordinator.row('100001')).toBe(`300 100001 MTH101 ALDER, ADA ${MATH} 12.00`);
  expect(coordinator.screen).not.toContain('100002');
  await coordinator.after('CAMPUS:', 'H<Enter>');
  expect(coordinator.message).toBe('No assigned class has an enrollment of 0');
  await coordinator.matchesTranscript('astra/courses-without-students');
});
