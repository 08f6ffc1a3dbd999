// The SUBSET-137 suites as a vendor runs them, against `railproof serve`.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { freePort, RUN, railproof, readResults, scratch, serve } from '../support/cli.js';
import { HOST, tlsTarget } from '../support/tls.js';

const TARGET = ['--target', 'target.yaml'];
const only = (...ids) => [...RUN, ...ids.flatMap((id) => ['--scenario', id])];
const verdictsIn = (cwd) =>
  Object.fromEntries(readResults(cwd).results.map(({ id, verdict }) => [id, verdict]));
const troublesIn = (cwd) =>
  readResults(cwd).results.filter(({ verdict }) => !['pass', 'not-applicable', 'not-run'].includes(verdict));
const controlWith = async (...actions) => ({ url: `http://${HOST}:${await freePort()}`, actions });

describe('against railproof serve', () => {
  test('an RBC with both interfaces has one key database, and the report says which issue was tested', async () => {
    const { cwd } = await tlsTarget('rbc', 'km', {
      homeKmc: '05000001',
      offline: { keyHandling: 'single', medium: './usb' },
    });
    await serve(cwd, TARGET);
    expect(await railproof(cwd, ['doctor', ...TARGET])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('its checksum after one key is right'),
    });
    const { status, stdout } = await railproof(
      cwd,
      only(
        'ss137/keeping',
        'ss137/trackside/following/time-out/shortest',
        'ss137/trackside/following/time-out/longest',
      ),
    );
    expect([status, troublesIn(cwd)]).toEqual([0, []]);
    expect(verdictsIn(cwd)).toMatchObject({
      'ss137/keeping/installed-offline': 'pass',
      'ss137/keeping/restart': 'not-run',
      'ss137/trackside/following/time-out/shortest': 'pass',
      'ss137/trackside/following/time-out/longest': 'not-run',
    });
    expect(stdout).toContain('issue 1.0.0 over the TLS of SUBSET-146. Issue 4.0.0 has not been compared');
  });

  test('an OBU needs no control channel, and its long scenarios are not run', async () => {
    const { cwd } = await tlsTarget('obu', 'km', { homeKmc: '05000001' });
    await serve(cwd, TARGET);
    const { status } = await railproof(cwd, only('ss137/entity/add', 'ss137/calls', 'ss137/onboard/start'));
    expect([status, troublesIn(cwd)]).toEqual([0, []]);
    expect(verdictsIn(cwd)).toMatchObject({
      'ss137/entity/add/mixed': 'pass',
      'ss137/calls/retry': 'not-run',
      'ss137/calls/period': 'not-run',
    });
  });

  test('a KMC takes orders for both interfaces, and the keys that it sends are masked', async () => {
    const { cwd } = await tlsTarget('kmc', 'km', {
      online: { listen: `${HOST}:${await freePort()}` },
      offline: { medium: './usb' },
      ss137: { tracksideListen: `${HOST}:${await freePort()}` },
      ss137ext: { receives: 'automatic', sends: true },
      control: await controlWith('register-entity', 'order', 'read-medium', 'connect'),
    });
    await serve(cwd, TARGET);
    const ids = [
      'ss137/kmc-to-trackside/distribution/add',
      'ss137/reports/deleted',
      'ss137ext/receiving/example',
      'ss137ext/sending/example',
    ];
    const { status } = await railproof(cwd, only('ss114/kmc-new-key', ...ids));
    expect([status, troublesIn(cwd)]).toEqual([0, []]);
    expect(verdictsIn(cwd)).toMatchObject(Object.fromEntries(ids.map((id) => [id, 'pass'])));
    const evidence = readFileSync(join(cwd, `out/evidence/${ids[0]}.txt`), 'utf8');
    expect(evidence).toMatch(/(\*\* ){7}\*\* +KMAC/);
  });
});

describe('a device that dies', () => {
  const SCENARIOS = only('ss137/entity/largest');

  test.each(['dies-on-largest-list', 'hangs-on-longest-deletion'])(
    'gets one failure with the message that killed it, and the rest is inconclusive: %s',
    async (defect) => {
      const { cwd } = await tlsTarget('rbc', 'km', { homeKmc: '05000001', timeScale: 0.2 });
      await serve(cwd, [...TARGET, '--defect', `ss137/${defect}`]);
      expect((await railproof(cwd, SCENARIOS)).status).toBe(1);
      const [death, ...rest] = troublesIn(cwd);
      expect(death).toMatchObject({
        id: 'ss137/entity/largest/delete',
        verdict: 'fail',
        observed: expect.stringContaining('died after CMD_DELETE_KEYS of 4022 bytes'),
      });
      expect(rest.map(({ verdict }) => verdict)).toEqual(Array(5).fill('inconclusive'));
    },
  );

  test('is restarted where the control channel can, and the run goes on', async () => {
    const { cwd } = await tlsTarget('rbc', 'km', {
      homeKmc: '05000001',
      control: await controlWith('restart'),
    });
    await serve(cwd, [...TARGET, '--defect', 'ss137/dies-on-largest-list']);
    expect((await railproof(cwd, SCENARIOS)).status).toBe(1);
    expect(troublesIn(cwd).map(({ id, verdict }) => [id, verdict])).toEqual([
      ['ss137/entity/largest/delete', 'fail'],
    ]);
  });
});

test('a KMC that never calls its trackside entity is still tested in its other positions', async () => {
  const { cwd } = await tlsTarget('kmc', 'km', {
    timeScale: 0.2,
    control: await controlWith('register-entity', 'order'),
  });
  await serve(cwd, TARGET);
  appendFileSync(join(cwd, 'target.yaml'), `ss137:\n  tracksideListen: ${HOST}:${await freePort()}\n`);
  const [calling, called] = ['ss137/kmc-to-trackside/start/once', 'ss137/kmc-to-onboard/start/once'];
  expect((await railproof(cwd, only(calling, called))).status).toBe(3);
  expect(verdictsIn(cwd)).toEqual({ [calling]: 'inconclusive', [called]: 'pass' });
});

test('the rest of a key that is cut off by a wrong length is not shown as a header', async () => {
  const [cwd, id] = [scratch(), 'ss137/calling-kmc/distribution/add'];
  await railproof(cwd, [
    'run',
    '--scenario',
    id,
    '--defect',
    'ss137/keys-without-header-length',
    '--out',
    'out',
    '--no-html',
  ]);
  const evidence = readFileSync(join(cwd, `out/evidence/${id}.txt`), 'utf8');
  expect(evidence).toContain('received CMD_ADD_KEYS');
  expect(evidence).not.toMatch(/received (a message of type|less than a header)/);
});

test('a wrong homeKmc gets one line with the mend, and no verdict', async () => {
  const { cwd } = await tlsTarget('rbc', 'km', { homeKmc: '05000001' });
  await serve(cwd, TARGET);
  const file = join(cwd, 'target.yaml');
  writeFileSync(file, readFileSync(file, 'utf8').replace('05000001', '05000009'));
  expect(await railproof(cwd, [...RUN, '--suite', 'ss137'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^railproof: cannot reach .*homeKmc[^\n]*\n$/),
  });
});

describe('inspect', () => {
  const INIT = '0000001702010000a905000001000000000000090102ff';
  const NO_REQUESTS = '0000001602010000a9050000010000000100010100 00';

  async function inspected(content) {
    const cwd = scratch();
    writeFileSync(join(cwd, 'file'), content);
    const { status, stdout } = await railproof(cwd, ['inspect', 'file', '--json']);
    return [
      status,
      JSON.parse(stdout).files.map(({ kind, type, findings }) => [
        type ?? kind,
        ...findings.map(({ clause }) => clause),
      ]),
    ];
  }

  const dump = (lineOf) =>
    (INIT + NO_REQUESTS)
      .replace(' ', '')
      .match(/.{1,32}/g)
      .map((hex, index) => lineOf(`${index}0`.padStart(8, '0'), hex.match(/../g)))
      .join('\n');

  test.each([
    ['binary', Buffer.from((INIT + NO_REQUESTS).replace(' ', ''), 'hex')],
    ['a log in hexadecimal', `# a session\r\nkmc>rbc ${INIT}\r\nkmc>rbc ${NO_REQUESTS}\r\n`],
    [
      'a dump by xxd',
      dump((offset, octets) => `${offset}: ${octets.join('').replace(/.{4}/g, '$& ').padEnd(41)}abcd`),
    ],
    [
      'a dump by hexdump',
      dump(
        (offset, octets) =>
          `${offset}  ${octets
            .join(' ')
            .replace(/^.{24}/, '$& ')
            .padEnd(50)}|abcd|`,
      ),
    ],
    [
      'UTF-16 with colons',
      Buffer.from(
        `\ufeff${(INIT + NO_REQUESTS).replace(' ', '').toUpperCase().match(/../g)?.join(':')}`,
        'utf16le',
      ),
    ],
  ])('reads messages from %s', async (_form, content) => {
    expect(await inspected(content)).toEqual([
      1,
      [['NOTIF_SESSION_INIT'], ['CMD_DELETE_KEYS', 'SS137-5.3.5']],
    ]);
  });

  test('does not blame a whole message for a header that breaks off after it', async () => {
    expect(await inspected(`${INIT}\n${NO_REQUESTS.replace(' ', '').slice(0, 24)}`)).toEqual([
      1,
      [['NOTIF_SESSION_INIT'], ['ss137-message', 'SS137-5.3.2.2']],
    ]);
  });

  test('reads a TEXT from a file, from a message, and from its argument', async () => {
    const text = 'SS137EXT|TRK-DEC:23756900|END:00300231';
    const message = `${(27 + text.length).toString(16).padStart(8, '0')} 02 05000002 05000001 00000001 0001 05 02000001 00 0026 ${Buffer.from(text).toString('hex')}`;
    expect(await inspected(`${text}\r\n`)).toEqual([1, [['ss137ext-text', 'SS137EXT-3.2.1.4']]]);
    expect(await inspected(message)).toEqual([
      1,
      [['CMD_REQUEST_KEY_OPERATION'], ['ss137ext-text', 'SS137EXT-3.2.1.4']],
    ]);
    expect(await railproof(scratch(), ['inspect', 'SS137EXT|TRK-DEC:23756900'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('trackside 016A8064'),
    });
  });
});
