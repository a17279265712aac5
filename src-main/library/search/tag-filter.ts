import { UserError } from '../../base/index.ts';
import { regionTag, withImpliedTags } from '../../names/index.ts';

/** A version needs all of `all`, none of `none`, and one of `any` if there are any. */
export interface TagFilter {
  all: string[];
  none: string[];
  any: string[];
}

const MAX_TAGS = 50;
const MAX_TAG_LENGTH = 128;
const TERM = /^([+~-]?)([a-z][a-z\d_-]*): ?(\S.*)$/;
const LISTS = { '': 'all', '+': 'all', '-': 'none', '~': 'any' } as const;

export const isTagTerm = (text: string): boolean => TERM.test(text.trim().toLowerCase());

/** Reads `region:us,-unfinished:demo,~lang:en`, or a list of such terms. */
export function parseTagFilter(given: string | readonly string[] = []): TagFilter {
  const terms = (typeof given === 'string' ? given.split(',') : given).map((term) => term.trim()).filter(Boolean);
  if (terms.length > MAX_TAGS) throw new UserError(`A filter can have ${MAX_TAGS} tags, not ${terms.length}.`);
  const filter: TagFilter = { all: [], none: [], any: [] };
  for (const term of terms) {
    if (term.length > MAX_TAG_LENGTH)
      throw new UserError(`A tag can be ${MAX_TAG_LENGTH} characters long, and no more.`);
    const [, sign, type, value] = TERM.exec(term.toLowerCase()) ?? [];
    if (!value) throw new UserError(`"${term}" is not a tag. Write type:value, as in region:us or -unfinished:demo.`);
    const tag = type === 'region' ? regionTag(value) : `${type}:${value.replace(/[. ]/g, '-')}`;
    filter[LISTS[sign as keyof typeof LISTS]].push(tag);
  }
  return filter;
}

export const tagFilterTerms = ({ all, none, any }: TagFilter): string[] => [
  ...all,
  ...none.map((tag) => `-${tag}`),
  ...any.map((tag) => `~${tag}`),
];

export function tagFilterTest({ all, none, any }: TagFilter): (tags: readonly string[]) => boolean {
  return (stated) => {
    const tags = withImpliedTags(stated);
    const has = (tag: string): boolean => tags.includes(tag);
    return all.every(has) && !none.some(has) && (any.length === 0 || any.some(has));
  };
}
