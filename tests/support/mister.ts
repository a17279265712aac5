import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';

import { stringify } from 'smol-toml';

import { temporaryFolder, writeFiles } from './collection.ts';

const SSHD = '/usr/sbin/sshd';
export const hasSshd = fs.existsSync(SSHD);

/** Registers a clean-up under Vitest. Under Playwright, the test calls `close` itself. */
const afterTest = process.env.VITEST ? (await import('vitest')).onTestFinished : () => {};

const CARD_FILES = { MiSTer: 'main', 'menu.rbf': 'menu' };

/** Makes a temporary folder that looks like a MiSTer's card. */
export function makeCard(files = {}) {
  const card = temporaryFolder();
  writeFiles(card, { ...CARD_FILES, ...files });
  afterTest(() => fs.rmSync(card, { recursive: true, force: true }));
  return card;
}

function makeKey(file) {
  for (const old of [file, `${file}.pub`]) fs.rmSync(old, { force: true });
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', file]);
}

function forwardingTo(standIn) {
  if (!standIn) return ['DisableForwarding yes'];
  const { address, port } = standIn.address() ?? {};
  if (address !== '127.0.0.1') throw new Error('A stand-in must be listening on 127.0.0.1 before the MiSTer starts.');
  return ['AllowTcpForwarding local', `PermitOpen 127.0.0.1:${port}`, 'AllowStreamLocalForwarding no'];
}

/**
 * Starts Debian's sshd on loopback, one for each connection, serving `root` as a MiSTer with `files` on its `card`. The
 * settings in `home` have it as "Den", with a key. With `password` they have no key, and sshd sees a shadow file of
 * its own, which needs root. `programs` are put on the MiSTer's PATH.
 *
 * Its loopback is this machine's, where any program may listen, so it forwards no port but that of `standIn`: a server
 * of the test's own, already listening on 127.0.0.1.
 */
export async function startMister({ files = {}, home: givenHome, password, programs = {}, sftp = '', standIn } = {}) {
  const forwarding = forwardingTo(standIn);
  const folder = temporaryFolder();
  const own = (name) => path.join(folder, name);
  const root = own('root');
  const home = givenHome ?? own('home');
  const card = path.join(root, 'media/fat');
  writeFiles(card, { ...CARD_FILES, ...files });
  writeFiles(root, { 'tmp/CORENAME': 'MENU' });
  for (const made of [path.join(root, 'dev'), home, own('bin')]) fs.mkdirSync(made, { recursive: true });
  for (const [name, text] of Object.entries(programs)) fs.writeFileSync(own(`bin/${name}`), text, { mode: 0o755 });
  if (process.getuid() === 0) fs.mkdirSync('/run/sshd', { recursive: true });

  const fifo = path.join(root, 'dev/MiSTer_cmd');
  execFileSync('mkfifo', [fifo]);
  const commands = [];
  const reader = new net.Socket({
    fd: fs.openSync(fifo, fs.constants.O_RDWR | fs.constants.O_NONBLOCK),
    writable: false,
  });
  reader.on('data', (bytes) => commands.push(...String(bytes).split('\n').filter(Boolean)));

  makeKey(own('host'));
  makeKey(own('key'));
  const config = [
    `HostKey ${own('host')}`,
    `AuthorizedKeysFile ${own('key.pub')}`,
    `PasswordAuthentication ${password ? 'yes' : 'no'}`,
    `Subsystem sftp internal-sftp ${sftp}`,
    `SetEnv HOME=${folder} PATH=${own('bin')}:/usr/bin:/bin`,
    ...forwarding,
    'StrictModes no',
    'UsePAM no',
    'PermitRootLogin yes',
    'KbdInteractiveAuthentication no',
    'PermitUserRC no',
  ];
  fs.writeFileSync(own('config'), `${config.join('\n')}\n`);
  let command = [SSHD, '-i', '-f', own('config'), '-E', own('log')];
  if (password) {
    const hash = execFileSync('perl', ['-e', 'print crypt($ARGV[0], q($6$cartwright$))', password]);
    fs.writeFileSync(own('shadow'), `root:${hash}:19000:0:99999:7:::\n`);
    command = ['unshare', '-m', 'sh', '-c', 'mount --bind "$0" /etc/shadow && exec "$@"', own('shadow'), ...command];
  }

  const sockets = new Set();
  const link = { isOff: false, isStalled: false, gatherMs: 0, bytesLeft: Infinity, received: 0, connections: 0 };
  const cut = () => sockets.forEach((socket) => socket.destroy());
  const server = net.createServer({ noDelay: true }, (socket) => {
    if (link.isOff) return socket.destroy();
    link.connections++;
    const sshd = spawn(command[0], command.slice(1), { stdio: ['pipe', 'pipe', 'ignore'] });
    sockets.add(socket);
    for (const stream of [socket, sshd.stdin, sshd.stdout]) stream.on('error', () => {});
    socket.on('data', (bytes) => {
      link.received += bytes.length;
      if ((link.bytesLeft -= bytes.length) < 0) {
        link.bytesLeft = Infinity;
        cut();
      } else if (!link.isStalled) sshd.stdin.write(bytes);
    });
    sshd.stdout.on('data', () => {
      // What sshd says within that time arrives in one piece, as it does at a busy computer.
      if (!link.gatherMs || socket.writableCorked) return;
      socket.cork();
      setTimeout(() => socket.uncork(), link.gatherMs);
    });
    sshd.stdout.pipe(socket);
    socket.on('close', () => {
      sockets.delete(socket);
      sshd.stdin.end();
      sshd.stdout.destroy();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const { port } = server.address();
  const user = os.userInfo().username;
  const device = { id: 'den', name: 'Den', host: '127.0.0.1', port, user, root, keyFile: password ? '' : own('key') };
  fs.appendFileSync(path.join(home, 'settings.toml'), `\n${stringify({ mister: { devices: [device] } })}\n`);

  async function close() {
    cut();
    reader.destroy();
    await new Promise((resolve) => server.close(resolve));
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
  afterTest(close);

  return {
    root,
    card,
    home,
    port,
    device,
    commands,
    link,
    cut,
    close,
    keyFile: own('key'),
    /** Where a path of the MiSTer's lies on this machine. */
    at: (name) => path.join(root, name),
    /** Cuts the connection once this many more bytes have been sent to it. */
    cutAfter: (bytes) => void (link.bytesLeft = bytes),
    setCore: (name) => fs.writeFileSync(path.join(root, 'tmp/CORENAME'), name),
    stopListening: () => reader.destroy(),
    changeHostKey: () => makeKey(own('host')),
    fingerprint: () => String(execFileSync('ssh-keygen', ['-lf', own('host.pub')])).split(' ')[1],
    log: () => fs.readFileSync(own('log'), 'utf8'),
  };
}
