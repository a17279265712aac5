// Retool's clone lists: https://unexpectedpanda.github.io/retool/contribute-clone-lists-variants/
import * as v from 'valibot';

const texts = v.optional(v.array(v.string()));
const effects = { priority: v.optional(v.number()), englishFriendly: v.optional(v.boolean()) };

const Filter = v.object({
  conditions: v.object({
    matchRegions: texts,
    matchLanguages: texts,
    matchString: v.optional(v.string()),
    regionOrder: v.optional(v.unknown()),
  }),
  results: v.object({ ...effects, group: v.optional(v.string()), superset: v.optional(v.boolean()) }),
});

const Entry = v.object({
  ...effects,
  searchTerm: v.string(),
  nameType: v.optional(v.picklist(['short', 'full', 'regionFree', 'tagFree', 'regex'])),
  filters: v.optional(v.array(Filter), []),
});

/** A group's `compilations` are not read: a cartridge of several games is a title of its own. */
const File = v.object({
  description: v.optional(v.object({ name: v.optional(v.string()) })),
  variants: v.optional(
    v.array(
      v.object({
        group: v.string(),
        titles: v.optional(v.array(Entry), []),
        supersets: v.optional(v.array(Entry), []),
      }),
    ),
  ),
});

/** What a list says of a game. */
export interface Listing {
  /** The name that all the versions of its title share. */
  group: string;
  /** 1 is best. It ranks the versions of one region. */
  priority: number;
  /** It holds all of the title and more, as a director's cut does. */
  superset: boolean;
  /** It can be played in English, whatever its name says. */
  englishFriendly: boolean;
}

export interface ListFilter {
  regions: string[];
  languages: string[];
  pattern?: RegExp;
  results: Partial<Listing>;
}

export interface ListEntry {
  searchTerm: string;
  /** Present where the term is an expression for the whole name. */
  pattern?: RegExp;
  listing: Listing;
  filters: ListFilter[];
}

export interface CloneList {
  /** The DAT that it is for, such as "Nintendo - Game Boy (No-Intro)". */
  name?: string;
  entries: ListEntry[];
}

function patternOf(source: string): RegExp {
  try {
    // The lists are written for Python.
    return new RegExp(source.replace(/^\(\?i\)/, '').replaceAll('(?P<', '(?<'), 'i');
  } catch (error) {
    throw new Error(`"${source}" is not a regular expression`, { cause: error });
  }
}

function entryOf(entry: v.InferOutput<typeof Entry>, group: string, superset: boolean): ListEntry {
  const { searchTerm, nameType, priority = 1, englishFriendly = false } = entry;
  // Which games are one title must not change with the user's order of regions.
  const filters = entry.filters.filter(({ conditions }) => conditions.regionOrder === undefined);
  return {
    searchTerm,
    pattern: nameType === 'regex' ? patternOf(searchTerm) : undefined,
    listing: { group, priority, superset, englishFriendly },
    filters: filters.map(({ conditions: { matchRegions = [], matchLanguages = [], matchString }, results }) => ({
      regions: matchRegions,
      languages: matchLanguages,
      pattern: matchString === undefined ? undefined : patternOf(matchString),
      results,
    })),
  };
}

/** Reads a clone list. It throws an error whose message says what is wrong with the text. */
export function parseCloneList(text: string): CloneList {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new Error(`it is not a clone list, as it is not JSON (${(error as Error).message})`, { cause: error });
  }
  const { success, output, issues } = v.safeParse(File, json, { abortEarly: true });
  if (!success) {
    const [issue] = issues;
    const what =
      issue.input === undefined ? 'is missing' : `should be ${issue.expected}, not ${issue.received.slice(0, 40)}`;
    throw new Error(`it is not a clone list: ${v.getDotPath(issue) ?? 'its top level'} ${what}`);
  }
  // A list for a console without renamed titles has only its description.
  if (!output.variants && (!output.description || Object.hasOwn(json as object, 'renames')))
    throw new Error('it is not a clone list of Retool 2: it has no "variants"');
  const entries = (output.variants ?? []).flatMap(({ group, titles, supersets }) => [
    ...titles.map((entry) => entryOf(entry, group, false)),
    ...supersets.map((entry) => entryOf(entry, group, true)),
  ]);
  return { name: output.description?.name, entries };
}
