import type { MainMemory } from '../chips/memory.ts';
import { Vga } from '../chips/vga.ts';
import { type Bus, Z80 } from '../chips/z80/index.ts';
import type { Beam } from './beam.ts';
import type { Clock, Ports, Wiring } from './wiring.ts';

/** The address decoder, with the Z80 on one side and the lesson's chips on the other. */
export class Decoder implements Bus {
  readonly cpu: Z80 = new Z80(this);
  readonly wiring: Wiring;
  readonly vga: Vga;
  readonly #memory: MainMemory;
  readonly #beam: Beam;
  /** By A7 to A0. */
  readonly #ports: (Ports | undefined)[] | undefined;

  constructor(memory: MainMemory, beam: Beam, wire: (clock: Clock) => Wiring) {
    this.#memory = memory;
    this.#beam = beam;
    this.wiring = wire(this.cpu);
    const { ports, colours, cursor } = this.wiring;
    this.vga = new Vga(colours, cursor);
    this.#ports =
      ports && Array.from({ length: 256 }, (_, port) => ports.find(({ address, mask }) => (port & mask) === address));
  }

  read(address: number): number {
    return this.#memory.read(address);
  }

  write(address: number, value: number): void {
    if (address & 0x8000) this.#memory.writeRam(address, value);
    else this.vga.write(address & 0x3fff, value, this.#beam.dotAt(this.cpu.cycles));
  }

  input(port: number): number {
    if (!this.#ports) return this.read(port);
    const chip = this.#ports[port & 0xff];
    return chip?.read?.(port & 0xff & ~chip.mask) ?? 0;
  }

  output(port: number, value: number): void {
    if (!this.#ports) return this.write(port, value);
    const chip = this.#ports[port & 0xff];
    chip?.write?.(port & 0xff & ~chip.mask, value);
  }

  acknowledge(): number {
    this.cpu.isInterrupting = false;
    return this.wiring.acknowledge?.() ?? 0;
  }
}
