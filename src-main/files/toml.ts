import { parse, TomlError } from 'smol-toml';

import { FileError } from '../base/index.ts';
import { readText } from './text.ts';

export function readToml(file: string): Record<string, unknown> {
  try {
    return parse(readText(file));
  } catch (error) {
    throw FileError.at(
      file,
      error instanceof TomlError ? `line ${error.line}: ${error.message.split('\n')[0]}` : error,
    );
  }
}

/** Whether a value from TOML or JSON is a table of keys. */
export const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
