import type { LibraryContext } from '../context.ts';
import { filesOfTitle } from '../database/indexed-files.ts';
import { type IndexChange, IndexWriter } from '../database/writer.ts';

/** Gives each record the title that its game is about to get. It reads no file, as a drive may be away. */
function retitleRecords({ gameData, sql, titles }: LibraryContext): void {
  for (const record of gameData.all()) {
    const files = filesOfTitle(sql, record);
    const file =
      files.find(({ content }) => content === record.content) ??
      files.find(({ path }) => path === record.place?.path) ??
      files.find(({ size }) => size === record.size) ??
      files[0];
    const key = file ? titles.keysOf(file.system, file.name).key : record.key;
    if (key !== record.key) gameData.retitle(record.content, { system: record.system, key });
  }
}

/** Groups the index's games anew if the clone lists, or the reading of names, have changed. Tells whether any moved. */
export function retitle(context: LibraryContext): boolean {
  const { index, sql, titles } = context;
  const edition = titles.currentEdition();
  if (edition === titles.indexedEdition()) return false;
  const change: IndexChange = (writer) => {
    // Another process may have done it while this one waited for the index.
    if (edition === titles.indexedEdition()) return;
    sql('DELETE FROM naming').run();
    sql('INSERT INTO naming VALUES (?)').run(edition);
    titles.follow();
    context.userData.transaction(retitleRecords).immediate(context);
    writer.readNamesAgain();
  };
  return IndexWriter.write(index, change, titles);
}
