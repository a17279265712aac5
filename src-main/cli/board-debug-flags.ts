import type { Command } from './command.ts';

/** Apart from board-debug.ts, which would load the whole board for every command. */
export const DEBUG_FLAGS: Command['flags'] = {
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
};
