import type { Preview } from '../../src-preload/contract.ts';

export interface ConsoleChoice {
  id: string;
  name: string;
  /** Unknown for a console that the profile names and the preview did not find. */
  games?: number;
  isTicked: boolean;
}

/** The consoles to offer: those that a preview found, and any others in `filter`. An empty filter takes them all. */
export function consoleChoices(found: Preview['systems'], filter: readonly string[]): ConsoleChoice[] {
  const wanted = new Set(filter.map((id) => id.toLowerCase()));
  const known = new Set(found.flatMap(({ id, aliases }) => [id, ...aliases]).map((id) => id.toLowerCase()));
  return [
    ...found.map(({ id, aliases, name, games }) => ({
      id,
      name,
      games,
      isTicked: wanted.size === 0 || [id, ...aliases].some((one) => wanted.has(one.toLowerCase())),
    })),
    ...filter.filter((id) => !known.has(id.toLowerCase())).map((id) => ({ id, name: id, isTicked: true })),
  ];
}
