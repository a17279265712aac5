/** A phone's keyboard makes these of its own accord. */
// prettier-ignore
const PLAIN: Record<string, string> = { '‘': "'", '’': "'", '“': '"', '”': '"', '–': '-', '—': '--', '…': '...', '\u00a0': ' ' };

const plain = (text: string): string => text.replace(/[^ -~]/gu, (char) => PLAIN[char] ?? char);

export const isTypable = (text: string): boolean => /^[ -~]*$/.test(plain(text));

/** The keys that turn one text into the other. A phone rewrites whole words, and does not say which key was touched. */
export function strokesBetween(before: string, after: string): { erase: number; text: string } {
  const [old, now] = [before, after].map((text) => plain(text).replace(/[^ -~]/g, '')) as [string, string];
  let same = 0;
  while (same < old.length && old[same] === now[same]) same++;
  return { erase: old.length - same, text: now.slice(same) };
}
