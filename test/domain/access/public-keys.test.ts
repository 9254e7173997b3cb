import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { parsePublicKeys } from '#domain/access/public-keys';
import { publicKeysOf } from '#domain/access/sign-on';
import { setDisabled } from '#domain/access/users';
import { greenbar, lacksClient } from '#test/command';
import { emptySite, scratchFolder } from '#test/site';
import { storeUser } from '#test/users';

function keyPair(...kind) {
  const file = join(scratchFolder(), 'key');
  execFileSync('ssh-keygen', ['-q', '-N', '', '-C', 'pat at desk', '-f', file, '-t', ...kind]);
  return {
    file: `${file}.pub`,
    secret: readFileSync(file, 'utf8'),
    line: readFileSync(`${file}.pub`, 'utf8').trim(),
    fingerprint: execFileSync('ssh-keygen', ['-l', '-f', file], { encoding: 'utf8' }).split(' ')[1],
  };
}

describe.skipIf(lacksClient('ssh-keygen'))('public keys', () => {
  test.each([[['ed25519']], [['ecdsa']], [['rsa', '-b', '2048']]])(
    "of kind %s have OpenSSH's fingerprint",
    (kind) => {
      const { line, fingerprint } = keyPair(...kind);
      expect(parsePublicKeys(`# desk\r\n\r\n${line}\r\n`)).toEqual([{ line, fingerprint }]);
    },
  );

  test('are refused with line and cause', () => {
    const { line, secret } = keyPair('ed25519');
    expect(() => parsePublicKeys(secret)).toThrow('private key');
    expect(() => parsePublicKeys('\n')).toThrow('no key');
    expect(() => parsePublicKeys(`${line}\n${line.slice(0, 60)}`)).toThrow('Line 2: the key is damaged');
    expect(() => parsePublicKeys(`no-pty ${line}`)).toThrow('without options');
    expect(() => parsePublicKeys(keyPair('rsa', '-b', '1024').line)).toThrow('2048 bits, not 1024');
  });

  test('are added, listed and removed by command, and void while the user is disabled', async () => {
    const site = await emptySite();
    await storeUser(site, 'pat', ['operator']);
    const { file, line, fingerprint } = keyPair('ed25519');
    const key = async (words, input = '') =>
      (await greenbar(site.directory, ['user', 'key', 'pat', ...words], { input })).stdout;
    expect(await key([file])).toBe(`Added key ${fingerprint}\n`);
    expect(await key(['-'], line)).toBe(`Already has key ${fingerprint}\n`);
    expect(await key([])).toBe(`${fingerprint}\tssh-ed25519\tpat at desk\n`);
    expect(await publicKeysOf(site, 'Pat')).toEqual([line]);
    await site.change(SYSTEM, (change) => setDisabled(change, 'pat', true));
    expect(await publicKeysOf(site, 'Pat')).toEqual([]);
    await key(['--remove', fingerprint]);
    expect(await key([])).toBe('');
  });
});
