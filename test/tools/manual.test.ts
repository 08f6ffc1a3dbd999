// The manual as a new user follows it: the package outside its checkout, the README's commands, and the examples.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { ROLES } from '../../src/harness/target/roles.js';
import { freePort, initialise, ROOT, RUN, railproof, readResults, scratch, serve } from '../support/cli.js';
import { blockOf } from '../support/docs.js';
import { thoroughTest } from '../support/sample.js';

const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** A copy of the files that git knows, so that building it cannot disturb the other tests. */
function copyOfCheckout() {
  const copy = join(scratch(), 'checkout');
  const files = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((name) => name !== '' && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(copy, file));
  }
  return copy;
}

function installed(source) {
  // No part of the path may be taken for a glob.
  const project = join(scratch(), 'project [1] {a,b}');
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{"private": true}');
  run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  return project;
}

async function followReadme(project) {
  const program = join(project, 'node_modules/.bin/railproof');
  const wordsOf = (line) =>
    line
      .replace(/ *#.*/, '')
      .replace(/^(npx )?railproof /, '')
      .split(' ');
  const [init, serving, doctor, running] = blockOf('README.md', 'sh', 1)
    .match(/^npx railproof .*/gm)
    .map(wordsOf);
  const [file, pkiPort] = [join(project, 'my-rbc/target.yaml'), String(await freePort())];
  run(project, program, ...init, '--pki', pkiPort);
  writeFileSync(file, readFileSync(file, 'utf8').replace(':7912', `:${await freePort()}`));
  const server = spawn(program, serving, { cwd: project });
  onTestFinished(() => void server.kill());
  await once(server.stdout, 'data');
  server.stdout.resume();
  expect(run(project, program, ...doctor)).not.toContain('PROBLEM');

  const play = (words) => spawnSync(program, [...words, '--out', 'out'], { cwd: project, encoding: 'utf8' });
  // One chapter stands for the suite.
  const { status, stdout } = play([...running, '--clause', 'SS114-4.2.5']);
  const [heading] = blockOf('README.md', 'text').match(/^FAIL +\S+/);
  expect([status, stdout, existsSync(join(project, 'out/report.html'))]).toEqual([
    1,
    expect.stringContaining(heading),
    true,
  ]);
  expect(play([...wordsOf(/rerun +(.*)/.exec(stdout)[1]), '--no-html']).status).toBe(1);
  expect(readResults(project).results).toMatchObject([
    { id: expect.stringContaining('ss114/mac/'), verdict: 'fail' },
  ]);
}

test('from the tarball, the commands of the README and the use of the API work', async () => {
  const copy = copyOfCheckout();
  cpSync(join(ROOT, 'dist'), join(copy, 'dist'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  const tarball = run(copy, 'npm', 'pack', '--silent', '--ignore-scripts').trim().split('\n').at(-1) ?? '';
  const project = installed(join(copy, tarball));
  expect(existsSync(join(project, 'node_modules/railproof/target.schema.json'))).toBe(true);
  await followReadme(project);

  writeFileSync(
    join(project, 'use.mts'),
    blockOf('docs/extending.md', 'ts').replace('out:', 'html: false, out:'),
  );
  const types = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node'];
  run(
    project,
    join(ROOT, 'node_modules/.bin/tsc'),
    'use.mts',
    '--strict',
    '--module',
    'nodenext',
    '--skipLibCheck',
    ...types,
  );
  expect(run(project, process.execPath, 'use.mjs')).toBe("0 [] [ '01000001' ]\n");
});

// This installs every development package once more, and compiles.
thoroughTest('from a git URL, the commands of the README work', async () => {
  const copy = copyOfCheckout();
  run(copy, 'git', 'init', '--quiet');
  run(copy, 'git', 'add', '.');
  run(
    copy,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--quiet',
    '-m',
    'Copy',
  );
  const plain = mkdtempSync(join(tmpdir(), 'railproof-git-'));
  onTestFinished(() => {
    rmSync(plain, { recursive: true });
  });
  run(copy, 'git', 'clone', '--quiet', '--bare', '.', plain);
  await followReadme(installed(`git+${pathToFileURL(plain).href}`));
});

test('the example target and its control script drive the simulator', async () => {
  const cwd = scratch();
  const target = blockOf('docs/your-device.md', 'yaml').replace('7914', String(await freePort()));
  writeFileSync(join(cwd, 'target.yaml'), target);
  writeFileSync(join(cwd, 'control.mjs'), blockOf('docs/your-device.md', 'js'));
  writeFileSync(join(cwd, 'served.yaml'), target.replace(/command: .*(".*")\]/, 'url: $1'));
  await serve(cwd, ['--target', 'served.yaml']);
  await railproof(cwd, [...RUN, '--scenario', 'ss114/add-key/properties']);
  expect(readResults(cwd).results).toMatchObject([{ verdict: 'pass' }]);
});

// The tests of the commands do this for the roles with interfaces of their own.
thoroughTest.each(ROLES)('the target file of init works for the role %s', async (role) => {
  const cwd = scratch();
  await initialise(cwd, ['--role', role]);
  await serve(cwd, ['--target', 'target.yaml']);
  expect((await railproof(cwd, ['doctor', '--target', 'target.yaml'])).status).toBe(0);
});
