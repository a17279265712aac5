import type { LibraryContext } from '../context.ts';
import { statementsOf } from '../database/statements.ts';
import { filesOfTitle } from '../versions/versions.ts';
import { IndexWriter } from '../database/writer.ts';

interface MarkRow {
  content: string;
  system: string;
  key: string;
  size: number;
  place: string | null;
}

/** Gives each mark the title that its game is about to get. It needs no file to be read, as a drive may be away. */
function moveMarks({ userData, sql, titles }: LibraryContext): void {
  const user = statementsOf(userData);
  userData
    .transaction(() => {
      const marks = user(
        `SELECT content, system, title_key AS key, size, place_json ->> 'path' AS place FROM marks`,
      ).all();
      for (const mark of marks as MarkRow[]) {
        const files = filesOfTitle(sql, mark);
        const file =
          files.find(({ content }) => content === mark.content) ??
          files.find(({ path }) => path === mark.place) ??
          files.find(({ size }) => size === mark.size) ??
          files[0];
        const key = file ? titles.keysOf(file.system, file.name).key : mark.key;
        if (key !== mark.key) user('UPDATE marks SET title_key = ? WHERE content = ?').run(key, mark.content);
      }
    })
    .immediate();
}

/** Groups the index's games anew if the clone lists, or the reading of names, have changed. Tells whether any moved. */
export function retitle(parts: LibraryContext): boolean {
  const { index, sql, titles } = parts;
  const edition = titles.currentEdition();
  if (edition === titles.indexedEdition()) return false;
  return IndexWriter.write(
    index,
    (writer) => {
      // Another process may have done it while this one waited for the index.
      if (edition === titles.indexedEdition()) return;
      sql('DELETE FROM naming').run();
      sql('INSERT INTO naming VALUES (?)').run(edition);
      titles.follow();
      moveMarks(parts);
      writer.readNamesAgain();
    },
    titles,
  );
}
