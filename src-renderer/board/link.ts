import type { Rows } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';

/** Asks for the running board's ports, which come apart from the answer. */
export async function connect(signal: AbortSignal): Promise<{ run: number; view: MessagePort; sound: MessagePort }> {
  const arrived = new Map<unknown, readonly MessagePort[]>();
  let wake = (): void => {};
  const onMessage = ({ source, data, ports }: MessageEvent): void => {
    if (source === window) arrived.set(data?.boardPorts, ports);
    wake();
  };
  window.addEventListener('message', onMessage, { signal });
  const run = await call('boardConnect');
  while (!arrived.has(run)) await new Promise<void>((resolve) => (wake = resolve));
  const [view, sound] = arrived.get(run)!;
  return { run, view: view!, sound: sound! };
}

export function draw(canvas: HTMLCanvasElement, { width, height, top, bytes }: Rows): void {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  if (bytes.length === 0) return;
  const pixels = new Uint8ClampedArray(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length);
  canvas.getContext('2d', { alpha: false })!.putImageData(new ImageData(pixels, width), 0, top);
}
