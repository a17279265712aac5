export { Debugger } from './debugger.ts';
export { disassembleAll, instructionLine } from './disassembler.ts';
export type { DebugView, Registers } from './model.ts';
export { readPacked } from './packed-file.ts';
export { registersText } from './registers.ts';
export { differenceText } from './runner.ts';
