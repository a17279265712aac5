import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** Makes a serial port at `path` from a pty, with socat. The test is the device: it gets `onData`, and can `write`. */
export async function startSerialPort(onData = (bytes) => void bytes) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'cartwright-pty-'));
  const link = path.join(folder, 'tty');
  let socat;

  const rig = {
    path: link,
    write: (bytes) => void socat?.stdin.write(bytes),
    async plug() {
      socat = spawn('socat', [`PTY,link=${link},raw,echo=0`, 'STDIO'], { stdio: ['pipe', 'pipe', 'inherit'] });
      socat.stdout.on('data', onData);
      socat.stdin.on('error', () => {});
      await once(socat, 'spawn');
      while (!fs.existsSync(link)) {
        if (socat.exitCode !== null) throw new Error('socat made no pty');
        await sleep(10);
      }
    },
    async unplug() {
      const ending = socat;
      socat = undefined;
      if (ending?.kill('SIGKILL')) await once(ending, 'exit');
      fs.rmSync(link, { force: true });
    },
    async stop() {
      await rig.unplug();
      fs.rmSync(folder, { recursive: true, force: true });
    },
  };
  await rig.plug();
  return rig;
}
