import { UserError } from '../../base/index.ts';
import { fitsGlob } from '../glob.ts';
import { compileRegex } from '../language/index.ts';

/** What was read from a tag, a barcode or a request. */
export interface Token {
  /** The kind of thing, such as `NTAG215` or `barcode`. */
  type: string;
  uid: string;
  text: string;
  /** Its raw bytes, in hexadecimal. */
  data: string;
  readerId?: string;
}

export const MAPPING_FIELDS = ['uid', 'text', 'data'] as const;
export const MAPPING_MATCHES = ['exact', 'partial', 'glob', 'regex'] as const;

/** Runs `script` in place of the text of the tokens that it matches. */
export interface Rule {
  field: (typeof MAPPING_FIELDS)[number];
  match: (typeof MAPPING_MATCHES)[number];
  pattern: string;
  script: string;
}

/** Drops spaces, colons and case, as readers and people spell one ID in many ways. */
const normalId = (id: string): string => id.replace(/[\s:]/g, '').toLowerCase();

/** Compiles a rule into a test of tokens. Throws if the rule cannot work. */
export function testOf({ field, match, pattern }: Rule): (token: Token) => boolean {
  const normal = field === 'text' ? (text: string): string => text.normalize() : normalId;
  const wanted = normal(pattern);
  if (wanted === '') throw new UserError('its pattern is empty');
  const regex = match === 'regex' ? compileRegex(pattern) : undefined;
  const tests: Record<Rule['match'], (value: string) => boolean> = {
    exact: (value) => normal(value) === wanted,
    partial: (value) => normal(value).includes(wanted),
    glob: (value) => fitsGlob(wanted.split('*'), normal(value)),
    regex: (value) => regex!(value) || (normal(value) !== value && regex!(normal(value))),
  };
  return (token) => token[field] !== '' && tests[match](token[field]);
}
