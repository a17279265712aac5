import type { Machine } from '../host/machine.ts';
import type { Frame } from '../host/model.ts';

/** Places in `Meters.transfers`, and bits of the IOCTL status. */
export const TRANSFER = { rom: 0, cart: 1, ram: 2 };
/** A transfer takes no time here, so its bit stays up long enough to be seen. */
const SHOWN_FRAMES = 30;

/** What system info counts and measures. Save states hold it, as they do a chip. */
export class Meters {
  /** Since the last reset. */
  frames = 0;
  /** The last frame's sound: its root mean square, and its samples a second. */
  loudness = 0;
  sampleRate = 0;
  activeChannels = 0;
  mouseWord = 0;
  spinnerWord = 0;
  /** The first player's spinner, in steps. */
  dial = 0;
  readonly transfers = new Uint8Array(3);

  noteTransfer(kind: keyof typeof TRANSFER): void {
    this.transfers[TRANSFER[kind]] = SHOWN_FRAMES;
  }

  beginFrame({ signals }: Machine): void {
    const { spinner } = signals.joysticks[0]!;
    if ((spinner ^ this.spinnerWord) & 0x100) this.dial = (this.dial + spinner) & 3;
    this.spinnerWord = spinner;
  }

  endFrame({ core: { audio } }: Machine, { sound, seconds }: Frame): void {
    let power = 0;
    if (audio) for (let at = 0; at < sound.length; at++) power += sound[at]! * sound[at]!;
    this.frames++;
    this.loudness = Math.round(Math.sqrt(power / (sound.length || 1)));
    this.sampleRate = Math.round((audio?.count ?? 0) / seconds);
    this.activeChannels = audio?.activeChannels ?? 0;
    for (let at = 0; at < this.transfers.length; at++) if (this.transfers[at]) this.transfers[at]!--;
  }
}
