export { findCardScripts } from './find.ts';
export type { ScriptConsole, Failure, Printed } from './interpreter.ts';
export type { CardScript, Colour, MmcFolders, Remark, ScriptButton } from './language.ts';
export { SCRIPT_BUTTONS } from './language.ts';
export { MAX_SCRIPT_BYTES, parseCardScript, readScriptOn, readScriptText, ScriptError } from './parse.ts';
export { folderAsCard, runCardScript, type ScriptCard, type ScriptOutcome } from './run.ts';
