import { SoundBuffer } from './sound-buffer.ts';

declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, processor: new () => object): void;

/** Plays the samples and reports underruns. It has its own port, so a busy page cannot hold it up. */
class BoardSound extends AudioWorkletProcessor {
  readonly #buffer = new SoundBuffer();

  constructor() {
    super();
    this.port.onmessage = ({ ports: [source] }) => {
      source!.onmessage = ({ data }: MessageEvent<Int16Array>) => this.#buffer.add(data);
    };
  }

  process(_: unknown, [[left, right]]: [[Float32Array, Float32Array]]): boolean {
    const before = this.#buffer.underruns;
    this.#buffer.play(left, right);
    if (this.#buffer.underruns > before) this.port.postMessage(this.#buffer.underruns);
    return true;
  }
}

registerProcessor('board-sound', BoardSound);
