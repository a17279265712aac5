import { firstReading, tagReader, tagsOf } from './tags.ts';

function numberIn(pattern: RegExp): (tag: string) => number | undefined {
  return tagReader((tag) => {
    const digits = pattern.exec(tag)?.[1];
    return digits === undefined ? undefined : Number.parseFloat(digits);
  });
}

const numberedRevision = numberIn(/^\((?:Rev|Version) *(\d[\d.]*)\)$/i);
const ringCode = numberIn(/^\(RE?-?(\d+)\)$/i);
const letteredRevision = tagReader((tag) => {
  const letter = /^\(Rev *([a-z])\)$/i.exec(tag)?.[1];
  return letter === undefined ? undefined : letter.toUpperCase().charCodeAt(0) - 64;
});

/** TOSEC puts the version in the title, outside any tag. */
const VERSION = /\Wv(\d+\.\d+)\W/i;

/** A number that grows with each revision: 0 for none, 1 for "(Rev A)". A version is a decimal, so v1.10 is v1.1. */
export function revisionOf(name: string): number {
  const tags = tagsOf(name);
  const revision = firstReading(tags, numberedRevision) ?? firstReading(tags, letteredRevision);
  if (revision !== undefined) return revision;
  const version = VERSION.exec(name)?.[1];
  return version === undefined ? (firstReading(tags, ringCode) ?? 0) : Number(version);
}
