export const MAX_PLAYERS = 6;

/** Two views of one pad report a press within this many milliseconds of each other. */
const ECHO = 80;

export interface Device {
  index: number;
  isStandard: boolean;
  /** How many of its buttons are down. */
  pressed: number;
}

interface Known {
  pressed: number;
  lastPress: number;
  /** For an echo: the device that it repeats, and a press of its own which that has not made yet. */
  echoes?: number;
  unmatched?: number;
}

/**
 * Gives each pad a player's seat at its first press. A pad that the system shows twice (as Steam Input does, or a
 * cable beside Bluetooth) presses in step with itself, and its second view gets no seat unless it breaks step.
 */
export class Seating {
  /** The device index of each player. */
  readonly seats = new Array<number | undefined>(MAX_PLAYERS).fill(undefined);
  readonly #known = new Map<number, Known>();

  update(devices: readonly Device[], now: number): void {
    for (const index of this.#known.keys()) if (!devices.some((device) => device.index === index)) this.#unplug(index);

    // Of two views, the one with the standard layout should get the seat.
    for (const { index, pressed } of devices.toSorted((a, b) => Number(b.isStandard) - Number(a.isStandard))) {
      const known = this.#known.get(index) ?? { pressed: 0, lastPress: -Infinity };
      this.#known.set(index, known);
      const isPress = pressed > known.pressed;
      known.pressed = pressed;
      if (!isPress) continue;
      known.lastPress = now;
      if (this.seats.includes(index)) continue;
      known.echoes ??= this.seats.find(
        (seated) => seated !== undefined && now - this.#known.get(seated)!.lastPress <= ECHO,
      );
      if (known.echoes === undefined) this.#seat(index);
      else known.unmatched ??= now;
    }

    for (const [index, known] of this.#known) {
      if (known.unmatched === undefined) continue;
      if (this.#known.get(known.echoes!)!.lastPress >= known.unmatched - ECHO) known.unmatched = undefined;
      else if (now - known.unmatched > ECHO) this.#seat(index);
    }
  }

  #seat(index: number): void {
    Object.assign(this.#known.get(index)!, { echoes: undefined, unmatched: undefined });
    const free = this.seats.indexOf(undefined);
    if (free >= 0) this.seats[free] = index;
  }

  /** The others keep their seats, so that nobody becomes another player in the middle of a game. */
  #unplug(index: number): void {
    this.#known.delete(index);
    const seat = this.seats.indexOf(index);
    const echoes = [...this.#known].filter(([, known]) => known.echoes === index);
    for (const [, known] of echoes) Object.assign(known, { echoes: undefined, unmatched: undefined });
    if (seat >= 0) this.seats[seat] = echoes[0]?.[0];
  }
}
