import type { LibraryContext } from '../context.ts';
import { filesOfTitle } from '../database/indexed-files.ts';
import { type IndexChange, IndexWriter } from '../database/writer.ts';

/** Gives each mark the title that its game is about to get. It needs no file to be read, as a drive may be away. */
function moveMarks({ marks, sql, titles }: LibraryContext): void {
  for (const mark of marks.all()) {
    const files = filesOfTitle(sql, mark);
    const file =
      files.find(({ content }) => content === mark.content) ??
      files.find(({ path }) => path === mark.place?.path) ??
      files.find(({ size }) => size === mark.size) ??
      files[0];
    const key = file ? titles.keysOf(file.system, file.name).key : mark.key;
    if (key !== mark.key) marks.retitle(mark.content, { system: mark.system, key });
  }
}

/** Groups the index's games anew if the clone lists, or the reading of names, have changed. Tells whether any moved. */
export function retitle(parts: LibraryContext): boolean {
  const { index, sql, titles } = parts;
  const edition = titles.currentEdition();
  if (edition === titles.indexedEdition()) return false;
  const change: IndexChange = (writer) => {
    // Another process may have done it while this one waited for the index.
    if (edition === titles.indexedEdition()) return;
    sql('DELETE FROM naming').run();
    sql('INSERT INTO naming VALUES (?)').run(edition);
    titles.follow();
    parts.userData.transaction(moveMarks).immediate(parts);
    writer.readNamesAgain();
  };
  return IndexWriter.write(index, change, titles);
}
