import { FileError } from '../base/index.ts';
import { isTable } from '../files/index.ts';
import { FRONTENDS, type System, systemByDatName, systemByExtension, systemById } from '../systems/index.ts';
import { parsePattern } from './pattern.ts';

export interface Console {
  name: string;
  folders: Partial<Record<string, string>>;
}

/** Where frontend tokens get their values: the built-in table of systems, or the user's own. */
export interface ConsoleTable {
  tokens: readonly string[];
  byDatName(name: string): Console | undefined;
  byExtension(extension: string): Console | undefined;
  byId?(id: string): System | undefined;
}

export const BUILT_IN_CONSOLES: ConsoleTable = {
  tokens: FRONTENDS,
  byDatName: systemByDatName,
  byExtension: systemByExtension,
  byId: systemById,
};

interface CustomConsole extends Console {
  datName?: RegExp;
  extensions: string[];
}

function parseConsole(value: unknown, at: number): CustomConsole {
  const fault = (field: string, what: string): Error => new Error(`consoles[${at}]${field} ${what}`);
  if (!isTable(value)) throw fault('', 'must be an object');
  const { datNameRegex, extensions = [], tokens } = value;
  if (datNameRegex !== undefined && typeof datNameRegex !== 'string') throw fault('.datNameRegex', 'must be text');
  if (!Array.isArray(extensions) || extensions.some((extension) => typeof extension !== 'string')) {
    throw fault('.extensions', 'must be a list such as [".gb"]');
  }
  if (!isTable(tokens) || Object.values(tokens).some((folder) => typeof folder !== 'string')) {
    throw fault('.tokens', 'must give a folder name for each token');
  }
  try {
    return {
      name: datNameRegex ?? extensions.join(', '),
      datName: datNameRegex ? parsePattern(datNameRegex.trim()) : undefined,
      extensions: extensions.map((extension: string) => extension.trim().toLowerCase().replace(/^\.?/, '.')),
      folders: Object.assign(Object.create(null), tokens),
    };
  } catch (error) {
    throw fault('.datNameRegex', `is wrong: ${(error as Error).message}`);
  }
}

/** Reads the JSON of `--output-console-tokens`. Of the consoles that match, the last wins. */
export function parseConsoleTokens(json: string, file: string): ConsoleTable {
  try {
    const data: unknown = JSON.parse(json);
    if (!isTable(data) || !Array.isArray(data.consoles)) throw new Error('it must hold a "consoles" list');
    const consoles = data.consoles.map(parseConsole);
    return {
      tokens: [...new Set(consoles.flatMap(({ folders }) => Object.keys(folders)))],
      byDatName: (name) => consoles.findLast(({ datName }) => datName?.test(name)),
      byExtension: (extension) => consoles.findLast(({ extensions }) => extensions.includes(extension.toLowerCase())),
    };
  } catch (error) {
    throw new FileError(file, error instanceof SyntaxError ? `not valid JSON: ${error.message}` : error);
  }
}
