import { SaxesParser } from 'saxes';

export type GamelistEntry = Partial<Record<'path' | 'image' | 'thumbnail' | 'desc', string>>;

const FIELDS = ['path', 'image', 'thumbnail', 'desc'];
const MAX_FIELD_LENGTH = 8000;

/** Parses an EmulationStation `gamelist.xml`. Scrapers write faulty XML, so whatever can be read is kept. */
export function parseGamelist(xml: string): GamelistEntry[] {
  // ES-DE writes a second element beside the root.
  const parser = new SaxesParser({ fragment: true, position: false });
  const games: GamelistEntry[] = [];
  let game: GamelistEntry | undefined;
  let text = '';
  parser.on('error', () => {});
  parser.on('opentag', ({ name }) => {
    if (name === 'game') game = {};
    text = '';
  });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('closetag', ({ name }) => {
    if (game && FIELDS.includes(name) && text.trim()) game[name as 'path'] = text.trim().slice(0, MAX_FIELD_LENGTH);
    if (name !== 'game') return;
    if (game?.path) games.push(game);
    game = undefined;
  });
  parser.write(xml.replace(/^\s*<\?xml[^>]*>/, '').replace(/&(?!#?\w{1,8};)/g, '&amp;')).close();
  return games;
}
