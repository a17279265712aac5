import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';

import Sqlite from 'better-sqlite3';

import { listFiles } from './collection.ts';
import { root } from './shared.ts';

/** A folder for each release: `home` as that release left it, and the user's files that it refers to. */
export const RELEASES = path.join(root, 'tests/releases');
/** Where those folders lay when they were made. */
export const MADE_IN = '/tmp/cartwright-release';

/** Gives every file a fixed modification time. Journals remember when their inputs were changed, and git does not. */
export function backdate(folder) {
  const time = new Date('2026-01-01T00:00:00Z');
  for (const name of listFiles(folder)) fs.utimesSync(path.join(folder, name), time, time);
}

function moveDatabase(file, moved) {
  const database = new Sqlite(file);
  database.function('moved', (value) => (typeof value === 'string' ? moved(value) : value));
  database.function('moved_deflated', (blob) => zlib.deflateSync(moved(String(zlib.inflateSync(blob)))));
  const columns = database.prepare(
    `SELECT t.name, c.name, c.type FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table'`,
  );
  for (const [table, column, type] of columns.raw().all()) {
    const change = column === 'deflated_json' ? 'moved_deflated' : type === 'TEXT' && 'moved';
    if (change) database.exec(`UPDATE "${table}" SET "${column}" = ${change}("${column}")`);
  }
  database.close();
}

/** Copies a release's folder, and changes nothing in it but the paths. No product code takes part. */
export function unpackRelease(version, folder) {
  fs.cpSync(path.join(RELEASES, version), folder, { recursive: true });
  const moved = (text) => text.replaceAll(MADE_IN, folder);
  for (const name of listFiles(path.join(folder, 'home'))) {
    const file = path.join(folder, 'home', name);
    if (name.endsWith('.db')) moveDatabase(file, moved);
    else if (/\.(toml|json|pls)$/.test(name)) fs.writeFileSync(file, moved(fs.readFileSync(file, 'utf8')));
  }
  backdate(folder);
}
