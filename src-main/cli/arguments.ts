import parse from 'yargs-parser';

import { UserError } from '../base/index.ts';
import { nearest } from '../output-path/index.ts';
import { type Flag, spellFlag } from '../sorter/index.ts';

export interface Arguments {
  words: string[];
  /** By their camel-case names. Only those that were given. */
  flags: Record<string, unknown>;
}

export const JSON_FLAG = {
  json: { type: 'switch', initial: false, about: 'Print the result as JSON' },
} satisfies Record<string, Flag>;

/** Parses a command line with igir's own parser, so that `--dat a b`, `--flag=value` and `-vv` mean the same here. */
export function parseArguments(argv: readonly string[], table: Record<string, Flag>): Arguments {
  const flags = Object.entries(table).map(([name, flag]) => ({ ...flag, name, key: spellFlag(name).slice(2) }));
  const keys = (...types: Flag['type'][]): string[] =>
    flags.filter(({ type }) => types.includes(type)).map(({ key }) => key);
  const parsed = parse([...argv], {
    boolean: keys('switch').filter((key) => key !== 'verbose'),
    count: ['verbose'],
    array: keys('paths', 'patterns', 'names'),
    string: keys('paths', 'patterns', 'names', 'list', 'path', 'text', 'number', 'choice'),
    alias: Object.fromEntries(
      flags.map(({ key, name, short }) => [key, [name, short].filter((alias) => alias && alias !== key) as string[]]),
    ),
    configuration: {
      'boolean-negation': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-numbers': false,
      'parse-positional-numbers': false,
      'strip-aliased': true,
    },
  });

  const result: Arguments = { words: parsed._.map(String), flags: {} };
  for (const [key, given] of Object.entries(parsed)) {
    if (key === '_' || (key === 'verbose' && !given)) continue;
    const flag = flags.find((flag) => flag.key === key);
    if (!flag) {
      const known = flags.map((flag) => flag.key);
      const hint = key.length > 1 ? `Did you mean --${nearest(key, known)}?` : 'See cartwright --help.';
      throw new UserError(`Unknown option ${key.length > 1 ? '--' : '-'}${key}. ${hint}`);
    }
    const isMany = ['paths', 'patterns', 'names', 'list'].includes(flag.type);
    const value = Array.isArray(given) && !isMany ? given.at(-1) : given;
    const isEmpty = [value].flat().every((one) => one === '');
    if (isEmpty && flag.name !== 'removeHeaders') throw new UserError(`--${key} needs a value.`);
    result.flags[flag.name] = isEmpty ? 'all' : value;
  }
  return result;
}
