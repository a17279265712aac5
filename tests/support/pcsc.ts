import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { SimulatedAcr122u } from './pcsc-acr122u.ts';

export { bankCard } from './pcsc-acr122u.ts';

const VPCD = '/usr/lib/pcsc/drivers/serial/libifdvpcd.so';
const FIRST_PORT = 35963;
const POWER_ON = 1;
const RESET = 2;
const GET_ATR = 4;

/** Whether pcscd can be run in namespaces of its own, which needs root. Suites use `describe.skipIf(!hasPcscd)`. */
export const hasPcscd =
  process.getuid?.() === 0 && fs.existsSync(VPCD) && spawnSync('unshare', ['--net', '--mount', 'true']).status === 0;

// vpcd listens on every address, so it gets a network of its own. pcscd's folder is fixed, so it gets its own /run,
// and it is kept from the machine's USB readers. Without quickack each message of vpcd waits 40 ms.
const IN_NAMESPACE = `set -e
ip link set lo up
ip route replace local 127.0.0.1 dev lo table local quickack 1
mount -t tmpfs none /run
mkdir /run/pcscd
mount --bind "$1/run" /run/pcscd
if [ -d /dev/bus/usb ]; then mount -t tmpfs none /dev/bus/usb; fi
exec pcscd --foreground --critical --config "$1/conf"`;

const folders = new Set();

async function end(child) {
  if (child?.kill('SIGKILL')) await once(child, 'exit');
}

/**
 * Starts the real pcscd, with two readers called `name`, each a simulated ACR122U. Clients reach it with `env`.
 * It lives in the test's process, so wait for a child without blocking. pcscd looks for a tag every 400 ms.
 */
export async function startPcscd({ name = 'ACS ACR122U PICC Interface', isRunning = true } = {}) {
  // The client library reads its variable once, so services that follow one another in a process have the same socket.
  let folder;
  for (let n = 0; !folder || folders.has(folder); n++)
    folder = path.join(os.tmpdir(), `cartwright-pcsc-${process.pid}-${n}`);
  folders.add(folder);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { mode: 0o700 });
  fs.mkdirSync(path.join(folder, 'conf'));
  const socket = path.join(folder, 'run/pcscd.comm');
  const slots = [];
  const apdus = [];
  let pcscd;

  /** Puts a card on a reader by connecting to vpcd. Its messages have two bytes of length; one of a single byte is no APDU. */
  function connect(reader, slot) {
    const address = `TCP:127.0.0.1:${FIRST_PORT + slot},nodelay,retry=50,interval=0.05`;
    const relay = spawn('nsenter', ['--target', `${pcscd.pid}`, '--net', 'socat', 'STDIO', address], {
      stdio: ['pipe', 'pipe', 'ignore'],
    });
    relay.stdin.on('error', () => {});
    const send = (bytes) => relay.stdin.write(Buffer.from([bytes.length >> 8, bytes.length & 0xff, ...bytes]));
    let held = Buffer.alloc(0);
    relay.stdout.on('data', (bytes) => {
      held = Buffer.concat([held, bytes]);
      while (held.length >= 2 && held.length >= 2 + held.readUInt16BE(0)) {
        const message = held.subarray(2, 2 + held.readUInt16BE(0));
        held = held.subarray(2 + message.length);
        if (!reader.hasCard) return void relay.kill('SIGKILL');
        if (message.length > 1) {
          apdus.push(message);
          send(reader.answer(message));
        } else if (message[0] === GET_ATR) send(reader.atr);
        else if (message[0] === POWER_ON) reader.powerOn();
        else if (message[0] === RESET) reader.reset();
      }
    });
    return relay;
  }

  const rig = {
    env: { PCSCLITE_CSOCK_NAME: socket },
    /** All that the readers have been sent. */
    apdus,
    place(tag, slot = 0) {
      rig.remove(slot);
      const reader = new SimulatedAcr122u();
      reader.place(tag);
      slots[slot] = { reader, relay: connect(reader, slot) };
    },
    /** Exchanges the tag so quickly that pcscd sees no removal. */
    swap: (tag, slot = 0) => slots[slot].reader.place(tag),
    remove(slot = 0) {
      slots[slot]?.relay.kill('SIGKILL');
      slots[slot] = undefined;
    },
    /** Starts pcscd again, with no tags. */
    async startService(readerName = name) {
      const port = `0x${FIRST_PORT.toString(16)}`;
      const conf = `FRIENDLYNAME "${readerName}"\nDEVICENAME /dev/null:${port}\nLIBPATH ${VPCD}\nCHANNELID ${port}\n`;
      fs.writeFileSync(path.join(folder, 'conf/vpcd'), readerName ? conf : '');
      fs.mkdirSync(path.join(folder, 'run'));
      const inside = ['unshare', '--net', '--mount', 'sh', '-c', IN_NAMESPACE, 'sh', folder];
      pcscd = spawn('setpriv', ['--pdeathsig', 'KILL', ...inside], { stdio: ['ignore', 'ignore', 'inherit'] });
      await once(pcscd, 'spawn');
      while (!fs.existsSync(socket)) {
        if (pcscd.exitCode !== null) throw new Error('pcscd did not start');
        await sleep(10);
      }
    },
    async stopService() {
      await Promise.all([end(pcscd), ...slots.splice(0).map((slot) => end(slot?.relay))]);
      fs.rmSync(path.join(folder, 'run'), { recursive: true, force: true });
    },
    async stop() {
      await rig.stopService();
      fs.rmSync(folder, { recursive: true, force: true });
      folders.delete(folder);
    },
  };
  if (isRunning) await rig.startService();
  return rig;
}
