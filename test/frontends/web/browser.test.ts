import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { hostFor } from '#screens/host';
import { openSite } from '#site/installation';
import { lacksClient } from '#test/command';
import { ON_POSTGRES } from '#test/postgres';
import { copySite, demoIn } from '#test/site';
import { textOfPdf } from '#test/spool';
import { sampleHost } from '#test/terminals/sample-host';
import { serveWeb } from '#test/terminals/web-server';
import { TOUR } from '#test/tour';

const DESKTOP = { viewport: { width: 1280, height: 1100 } };
const PHONE = { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true, deviceScaleFactor: 2 };

let browser, demo;

async function serveDemo() {
  const site = await openSite(await copySite(demo));
  onTestFinished(() => site.close());
  return serveWeb(hostFor(site, { waitsForWork: true }), { site });
}

/** The test fails if the page throws, breaks its content policy or asks another site for anything. */
async function visit(origin, device = DESKTOP) {
  const page = await browser.newPage(device);
  page.setDefaultTimeout(120_000);
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (said) => /Security Policy|Trusted/.test(said.text()) && faults.push(said.text()));
  page.on('request', (request) => request.url().startsWith(origin) || faults.push(request.url()));
  onTestFinished(async () => {
    await page.context().close();
    expect(faults).toEqual([]);
  });
  await page.goto(origin);
  await answered(page);
  return page;
}

const answered = (page) => page.locator('#screen[aria-busy=false]').waitFor();
const tokensOf = (keys) => keys.match(/<\w+>|[^<]+/g);
const nameIn = (token) => /^<(\w+)>$/.exec(token)?.[1];

/** Types without waiting for any screen. */
async function type(page, keys) {
  for (const token of tokensOf(keys)) {
    if (nameIn(token)) await page.keyboard.press(nameIn(token).replace('PF', 'F'));
    else await page.keyboard.type(token);
  }
}

async function expectShown(page, text) {
  await answered(page);
  expect(await page.locator('main').innerText()).toContain(text);
}

async function expectAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate('axe.run()');
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
}

/** A network between the browser and the server, which the test can take away. */
async function networkTo(port) {
  const sockets = new Set();
  let isUp = true;
  const relay = createServer((near) => {
    if (!isUp) return near.destroy();
    const far = connect(port, '127.0.0.1');
    for (const socket of [near, far]) sockets.add(socket.on('error', () => undefined));
    near.pipe(far).pipe(near);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void relay.close());
  return {
    origin: `http://127.0.0.1:${relay.address().port}`,
    restore: () => (isUp = true),
    cut() {
      isUp = false;
      for (const socket of sockets) socket.destroy();
    },
  };
}

// Nothing here depends on the engine.
describe.skipIf(ON_POSTGRES || lacksClient('chromium'))('in Chromium', () => {
  beforeAll(async () => {
    demo = mkdtempSync(join(tmpdir(), 'greenbar-test-'));
    const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
    [browser] = await Promise.all([
      chromium.launch({ executablePath, args: ['--disable-gpu'] }),
      demoIn(demo),
    ]);
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(demo, { recursive: true });
  });

  test("the README's tour passes by keyboard alone, and its roster opens as a PDF", async () => {
    const page = await visit((await serveDemo()).origin);
    for (const { keys, shows } of TOUR) {
      await type(page, keys);
      await expectShown(page, shows);
    }
    // As a password manager would fill a field that the operator is not in.
    const filled = await page.getByLabel('Page', { exact: true }).evaluate((input) => {
      input.value = '7';
      input.dispatchEvent(new Event('input', { bubbles: true }));
      return input.value;
    });
    expect(filled).toBe('');
    await type(page, '<PF2>');
    await expectShown(page, 'Print Spool');
    await expectAccessible(page);

    await page.keyboard.press('Control+m');
    const focused = () => page.locator(':focus').innerText();
    expect(await focused()).toContain('Enter');
    await type(page, '<Tab>'.repeat(13));
    expect(await focused()).toBe('Files');

    const address = await page
      .getByRole('link', { name: /as a PDF/ })
      .first()
      .getAttribute('href');
    const pdf = await page.request.get(new URL(address, page.url()).href);
    expect(pdf.headers()).toMatchObject({
      'content-type': 'application/pdf',
      'content-disposition': expect.stringMatching(/^inline; filename=\S*AO\.TA\.PR\.pdf/),
    });
    expect(textOfPdf(await pdf.body())).toContain('BRACKEN, ROSA');
  });

  test("the README's tour passes by mouse alone, on the keypad and the menus' lines", async () => {
    const page = await visit((await serveDemo()).origin);
    await page.getByRole('button', { name: 'Keypad' }).click();
    // Looking every button up by its role would take most of this test's time.
    const centreOf = (within, name) =>
      page.$$eval(
        `${within} button`,
        (buttons, name) => {
          const button = buttons.find((each) => each.innerText.split(/\s/)[0] === name);
          const box = button?.getBoundingClientRect();
          return box && [box.x + box.width / 2, box.y + box.height / 2];
        },
        name,
      );
    const click = async (name) => page.mouse.click(...(await centreOf(':is(#keys, #keypad)', name)));
    let linesClicked = 0;
    for (const { keys, shows } of TOUR) {
      const tokens = tokensOf(keys);
      for (let token; (token = tokens.shift()); await answered(page)) {
        const line = tokens[0] === '<Enter>' && (await centreOf('#rows', token));
        if (line) await page.mouse.click(...line).then(() => (tokens.shift(), linesClicked++));
        else if (nameIn(token)) await click(nameIn(token));
        else
          for (const character of token.toLowerCase()) await click(character === ' ' ? 'Space' : character);
      }
      await expectShown(page, shows);
    }
    // AO, AS, TA, PR and SP.
    expect(linesClicked).toBe(5);
  });

  test('on a phone, a reload or a lost network loses nothing, and a dropped file is imported', async () => {
    const network = await networkTo((await serveDemo()).port);
    const page = await visit(network.origin, PHONE);
    // A phone's keyboard sends text, and no keys.
    await page.keyboard.insertText('demo');
    await page.getByLabel('Password').tap();
    await page.keyboard.insertText('greenbar');
    await page.reload();
    await answered(page);
    expect(await page.getByLabel('Userid').inputValue()).toBe('demo');
    expect(await page.getByLabel('Password').inputValue()).toBe('');
    await page.getByLabel('Password').tap();
    await page.keyboard.insertText('greenbar');
    await page.getByRole('button', { name: 'Enter' }).tap();
    await expectShown(page, 'Production Systems');

    const markup = '<img src=x onerror=alert(1)>';
    await page.getByLabel('Direct command').tap();
    await page.keyboard.insertText(markup);
    await page.reload();
    await answered(page);
    network.cut();
    await page.getByRole('alert').getByText('The connection is lost').waitFor();
    await type(page, '<Enter><Home>A');
    network.restore();
    await expectShown(page, `No screen has the code or title ${markup.toUpperCase()}`);
    expect(await page.getByLabel('Code').inputValue()).toBe('A');
    expect(await page.getByLabel('Direct command').getAttribute('aria-invalid')).toBe('true');

    const dataTransfer = await page.evaluateHandle((name) => {
      const dropped = new DataTransfer();
      dropped.items.add(new File(['date,name\n2026-07-14,Founders Day\n'], name));
      return dropped;
    }, `${markup}.csv`);
    await page.dispatchEvent('main', 'drop', { dataTransfer });
    await page.getByRole('status').getByText(`${markup}.csv is in your uploads`).waitFor();
    await page.getByRole('button', { name: 'Files', exact: true }).tap();
    await page.getByRole('link', { name: `${markup}.csv` }).waitFor();
    await page.getByRole('button', { name: 'Keypad' }).tap();
    expect(await page.locator('img').count()).toBe(0);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
    await expectAccessible(page);

    // What stands in Code and Direct command does not count against a line that is tapped.
    await page.getByRole('button', { name: /^IM/ }).tap();
    await expectShown(page, `${markup}.csv`);
    await page.keyboard.insertText('holidays');
    await page.getByLabel('Cmd').tap();
    await type(page, 'I<Enter><PF10>');
    await expectShown(page, 'The file is imported');
    await expectShown(page, '1 added');

    await type(page, '<PF9>');
    await expectShown(page, 'Printed to the spool');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: /-IM\.txt$/ }).tap(),
    ]);
    expect(download.suggestedFilename()).toMatch(/^\d+-IM\.txt$/);
    expect(readFileSync(await download.path(), 'utf8')).toContain('1 added');
  });

  test('it types as a 3270: overwriting, skipping, locking, pasting and accents', async () => {
    const host = sampleHost();
    const page = await visit((await serveWeb(host)).origin);
    await type(page, 'abcdefghX<Enter>');
    await type(page, '<ArrowUp>z<Enter>');
    await page.getByRole('alert').getByText('X Protected').waitFor();
    await type(page, '<Tab>');
    await page.evaluate(() => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', 'Ann\tC\t12\n');
      document.activeElement.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
    });
    await page.keyboard.press('Shift+F2');
    await answered(page);
    const devTools = await page.context().newCDPSession(page);
    await devTools.send('Input.imeSetComposition', { text: '´', selectionStart: 1, selectionEnd: 1 });
    await page.keyboard.insertText('é');
    await type(page, 'tx<Backspace>');
    await page.keyboard.press('Alt+5');
    await answered(page);
    await page.getByRole('button', { name: 'PF10' }).dblclick();
    await type(page, '<PF3>');
    await page.getByText('Goodbye').waitFor();
    expect(host.heard).toEqual(['Enter|abcdefgh|XB', 'PF14|Ann|CB|12', 'PF5|ét', 'PF10', 'PF3']);
  });
});
