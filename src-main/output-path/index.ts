export { parseConsoleTokens } from './consoles.ts';
export { legalName, legalPath, safeParts } from './legal-names.ts';
export { letterFolders } from './letters.ts';
export { nearest } from './nearest.ts';
export { parsePattern } from './pattern.ts';
export { escapeOutputPath } from './steps.ts';
export { type Expansion, expand, parseTemplate, type Subject, type Template } from './template.ts';
export { TOKENS, type TokenInfo } from './tokens.ts';
