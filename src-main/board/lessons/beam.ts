import { FRAME_DOTS } from '../chips/vga.ts';

// 4 MHz is to 25.175 MHz as 160 is to 1007. Counting in ticks that divide both keeps the two clocks from drifting.
const TICKS_A_DOT = 160;
const TICKS_A_CYCLE = 1007;

/** Converts between the Z80's T-states and the dots of the present frame. */
export class Beam {
  /** The frame's first T-state, and how many ticks into the frame that is. */
  start = 0;
  lead = 0;

  dotAt(cycles: number): number {
    return (((cycles - this.start) * TICKS_A_CYCLE + this.lead) / TICKS_A_DOT) | 0;
  }

  /** The first T-state at which the beam has reached `dot`. */
  cyclesAt(dot: number): number {
    return this.start + Math.ceil((dot * TICKS_A_DOT - this.lead) / TICKS_A_CYCLE);
  }

  nextFrame(): void {
    const end = this.cyclesAt(FRAME_DOTS);
    this.lead += (end - this.start) * TICKS_A_CYCLE - FRAME_DOTS * TICKS_A_DOT;
    this.start = end;
  }
}
