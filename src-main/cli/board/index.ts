import { JSON_FLAG } from '../arguments.ts';
import type { Command } from '../command.ts';

export const board: Command = {
  usage: {
    'board list': "List the board's lessons",
    'board run --lesson 7c --frames N': 'Run a lesson as fast as it goes, with no window',
    'board disassemble ROM': "List a ROM's Z80 instructions",
    'board ym IN OUT': "Convert a .ym song for lesson 8's player, into a new file",
  },
  flags: {
    ...JSON_FLAG,
    lesson: { type: 'text', initial: '', about: 'The lesson, as "board list" names it' },
    frames: { type: 'number', initial: 0, about: 'The frames to run; lessons 1 to 10 make 70 a second' },
    rom: { type: 'path', initial: '', about: "Binary or Intel hex (default: the card's z80_soc.rom, or our demo)" },
    sd: { type: 'path', initial: '', about: "The SD card: a folder or an image (default: the demo's own)" },
    sdWrite: { type: 'switch', initial: false, about: "Let the program's writes change the card's image" },
    song: { type: 'path', initial: '', about: 'A .ym song for lesson 8 to play, in place of a card' },
    ini: { type: 'path', initial: '', about: "A mist.ini or MiSTer.ini (default: the card's)" },
    set: { type: 'list', initial: [], about: 'Choose from the OSD before the first frame: "Scanlines=Off"' },
    input: { type: 'path', initial: '', about: 'A script of timed keys, mouse moves and pads; see docs/board.md' },
    screenshot: { type: 'path', initial: '', about: 'Save the last frame as a PNG, at its own size' },
    wav: { type: 'path', initial: '', about: 'Save the sound' },
    uart: { type: 'path', initial: '', about: 'Save what the core sends on its UART (default: loop it back)' },
    port: { type: 'number', initial: 0, about: "Lesson 10: serve the board's pages on 127.0.0.1, in real time" },
    get: { type: 'text', initial: '', about: 'Lesson 10: run until the page at this path is in, and print it' },
    address: { type: 'text', initial: '', about: "Lesson 10: the program's IP address (default: 192.168.0.2)" },
    loadState: { type: 'path', initial: '', about: 'Start from a save state' },
    saveState: { type: 'path', initial: '', about: 'Save the state at the end' },
    record: { type: 'path', initial: '', about: "Record the run's start and input" },
    replay: { type: 'path', initial: '', about: 'Replay a recording, and fail if a frame differs' },
    break: { type: 'list', initial: [], about: 'End the run before the instruction at one of these addresses' },
    registers: { type: 'switch', initial: false, about: "Print the Z80's registers at the end" },
    trace: { type: 'path', initial: '', about: 'Save each instruction that runs, with the registers' },
    dump: { type: 'path', initial: '', about: 'Save memory at the end' },
    dumpFrom: { type: 'text', initial: '', about: 'What to dump, such as cpu:0x8000:256, sdram or vga.memory' },
    release: { type: 'switch', initial: false, about: 'Turn debugging off, and give its keys to the core' },
    origin: { type: 'number', initial: 0, about: 'For "board disassemble": the address of the first byte' },
  },
  // Loaded late, so that a sort does not pay for it.
  run: async (context) => (await import('./actions.ts')).runBoard(context),
};
