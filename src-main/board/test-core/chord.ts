import { type Audio, SAMPLE_RATE } from '../core/index.ts';
import type { Options } from './options.ts';

/** In Hz, a channel each: a major chord on the left, and the same an octave up on the right. */
const PITCHES = [220, 275, 330, 440, 550, 660];

/** Every pitch is a multiple of 5 Hz, so all come round together in a fifth of a second. */
const PERIOD = SAMPLE_RATE / 5;
const SINE = Int16Array.from({ length: PERIOD }, (_, at) => Math.round(3000 * Math.sin((2 * Math.PI * at) / PERIOD)));

/** Six sine waves, one for each bit of `snd_en`. */
export class Chord {
  phase = 0;

  play(audio: Audio, { sides, isSigned, mix }: Options, channels: number): void {
    audio.isSigned = isSigned;
    audio.mix = mix;
    audio.activeChannels = channels & ((sides & 1 ? 0x07 : 0) | (sides & 2 ? 0x38 : 0));
    audio.left.fill(isSigned ? 0 : 0x8000);
    audio.right.fill(isSigned ? 0 : 0x8000);
    PITCHES.forEach((pitch, channel) => {
      if (!(audio.activeChannels & (1 << channel))) return;
      const side = channel < 3 ? audio.left : audio.right;
      for (let at = 0; at < audio.count; at++) side[at]! += SINE[((this.phase + at) * (pitch / 5)) % PERIOD]!;
    });
    this.phase = (this.phase + audio.count) % PERIOD;
  }
}
