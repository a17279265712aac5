import { once } from 'node:events';
import net from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { DEMOS } from '../../scripts/demos/index.ts';
import { Machine } from '../../src-main/board/host/machine.ts';

/** Makes the request as long as a browser's, so that it takes more than one segment. */
const BROWSER_HEADERS = { 'user-agent': 'x'.repeat(120), accept: 'y'.repeat(150), cookie: 'z'.repeat(500) };

export function startLesson10(setup = {}) {
  const machine = new Machine({ core: '10', demos: DEMOS, ...setup });
  onTestFinished(() => machine.close());
  const { network } = machine;
  return {
    machine,
    network,
    /** Runs frames until a fetch or a ping is over. */
    finish(outcome) {
      while (outcome.value === undefined && !outcome.error) machine.runFrame();
      if (outcome.error) throw outcome.error;
      return outcome.value;
    },
    /** Runs frames until the promise settles. */
    async during(promise) {
      let isOver = false;
      const stop = () => (isOver = true);
      promise.then(stop, stop);
      while (!isOver) {
        machine.runFrame();
        await setImmediate();
      }
      return promise;
    },
  };
}

export async function browse(port, path) {
  const response = await fetch(`http://127.0.0.1:${port}${path}`, { headers: BROWSER_HEADERS });
  return { status: response.status, body: Buffer.from(await response.arrayBuffer()) };
}

export async function connectTo(port) {
  const socket = net.connect(port, '127.0.0.1');
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  return socket.on('error', () => {});
}
