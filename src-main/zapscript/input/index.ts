export { HeldInputs } from './held-inputs.ts';
export { keyOfCode } from './keys.ts';
export { checkButtons, checkKeys, insertCoins, pressButtons, pressKeys } from './press.ts';
export { INPUT_LIMITS } from './sequence.ts';
