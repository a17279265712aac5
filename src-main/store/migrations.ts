// A database's version is the number of its migrations that have run. Released migrations never change: add one.

/** What the user made, which cannot be had again. */
export const USER_MIGRATIONS: readonly string[] = [
  `CREATE TABLE runs (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     token TEXT NOT NULL,
     title TEXT NOT NULL,
     command TEXT NOT NULL,
     state TEXT NOT NULL,
     started INTEGER NOT NULL,
     setup TEXT NOT NULL,
     tally TEXT NOT NULL
   ) STRICT;
   CREATE TABLE progress (
     id INTEGER PRIMARY KEY,
     run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
     changes_json TEXT NOT NULL
   ) STRICT;
   CREATE INDEX progress_by_run ON progress (run);
   CREATE TABLE operations (
     run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
     first INTEGER NOT NULL,
     deflated_json BLOB NOT NULL,
     PRIMARY KEY (run, first)
   ) STRICT;
   CREATE TABLE library_folders (path TEXT PRIMARY KEY, added INTEGER NOT NULL) STRICT;
   CREATE TABLE marks (
     content TEXT PRIMARY KEY,
     system TEXT NOT NULL,
     title_key TEXT NOT NULL COLLATE NOCASE,
     size INTEGER NOT NULL,
     favourite INTEGER NOT NULL DEFAULT 0,
     picture TEXT,
     last_played INTEGER
   ) STRICT;
   CREATE INDEX marks_by_title ON marks (title_key, system);
   CREATE TABLE plays (
     content TEXT NOT NULL,
     started INTEGER NOT NULL,
     seconds REAL NOT NULL,
     PRIMARY KEY (content, started)
   ) STRICT, WITHOUT ROWID;`,
  `ALTER TABLE marks ADD COLUMN place_json TEXT;`,
  `CREATE TABLE mappings (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     added INTEGER NOT NULL,
     label TEXT NOT NULL,
     enabled INTEGER NOT NULL,
     field TEXT NOT NULL,
     match TEXT NOT NULL,
     pattern TEXT NOT NULL,
     script TEXT NOT NULL
   ) STRICT;
   CREATE TABLE permissions (kind TEXT NOT NULL, name TEXT NOT NULL, PRIMARY KEY (kind, name)) STRICT;
   CREATE TABLE token_history (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, record_json TEXT NOT NULL) STRICT;`,
  // No table changes, but an earlier release would take a MiSTer's paths in the journal for this machine's.
  `-- Runs may be ordered runs on a drive.`,
  // A mark without a clue has a key of the first release, and gets its game's identity when the game is next read.
  `ALTER TABLE marks ADD COLUMN clue TEXT;
   ALTER TABLE marks ADD COLUMN traced_run INTEGER NOT NULL DEFAULT 0;
   CREATE TABLE former_keys (key TEXT PRIMARY KEY, content TEXT NOT NULL) STRICT;`,
];

/** What can be rebuilt from the user's files. */
export const CACHE_MIGRATIONS: readonly string[] = [
  `CREATE TABLE checksums (
     path TEXT PRIMARY KEY,
     known_json TEXT NOT NULL
   ) STRICT, WITHOUT ROWID;
   CREATE TABLE directories (
     id INTEGER PRIMARY KEY,
     path TEXT NOT NULL UNIQUE,
     signature TEXT NOT NULL,
     device REAL NOT NULL,
     inode REAL NOT NULL,
     entries INTEGER NOT NULL,
     claims_json TEXT NOT NULL,
     offline INTEGER NOT NULL DEFAULT 0,
     checked TEXT
   ) STRICT;
   CREATE TABLE games (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     directory INTEGER NOT NULL,
     file TEXT NOT NULL,
     entry TEXT NOT NULL,
     name TEXT NOT NULL,
     title_key TEXT NOT NULL COLLATE NOCASE,
     system TEXT NOT NULL,
     tag_set INTEGER NOT NULL,
     size INTEGER NOT NULL,
     stamp REAL NOT NULL,
     discs INTEGER NOT NULL,
     verified INTEGER NOT NULL DEFAULT 0,
     content TEXT
   ) STRICT;
   CREATE INDEX games_by_directory ON games (directory);
   CREATE INDEX games_by_title ON games (title_key, system, tag_set, verified);
   CREATE TABLE tag_sets (id INTEGER PRIMARY KEY, tags TEXT NOT NULL UNIQUE, games INTEGER NOT NULL) STRICT;
   CREATE TABLE title_pages (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     first TEXT NOT NULL UNIQUE,
     tally_json TEXT NOT NULL,
     keys BLOB NOT NULL,
     numbers BLOB NOT NULL
   ) STRICT;
   CREATE TABLE shelves (
     system TEXT PRIMARY KEY,
     tiles INTEGER NOT NULL,
     letters_json TEXT NOT NULL,
     pages_json TEXT NOT NULL
   ) STRICT;
   CREATE TABLE pictures (
     directory INTEGER NOT NULL,
     stem TEXT NOT NULL,
     system TEXT NOT NULL,
     rank INTEGER NOT NULL,
     file TEXT,
     stamp REAL NOT NULL,
     description TEXT
   ) STRICT;
   CREATE INDEX pictures_by_directory ON pictures (directory);
   CREATE INDEX pictures_by_stem ON pictures (stem);`,
  // Only the games that are not named as their files are: the others are found by their titles.
  `CREATE INDEX games_by_other_file ON games (file COLLATE NOCASE) WHERE instr(file, name) != 1;`,
  `CREATE TABLE listed_titles (system TEXT PRIMARY KEY, edition TEXT NOT NULL, keys TEXT NOT NULL) STRICT;`,
  `CREATE TABLE mister_files (
     device TEXT NOT NULL,
     path TEXT NOT NULL,
     proof TEXT NOT NULL,
     PRIMARY KEY (device, path)
   ) STRICT, WITHOUT ROWID;`,
  // Games are read again for their identities.
  `UPDATE games SET content = NULL WHERE content IS NOT NULL;
   ALTER TABLE games ADD COLUMN clue TEXT;
   ALTER TABLE games ADD COLUMN has_battery INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE games ADD COLUMN lacks_json TEXT;
   ALTER TABLE games ADD COLUMN needs_json TEXT;
   ALTER TABLE games ADD COLUMN own_key TEXT COLLATE NOCASE;
   CREATE INDEX games_by_own_key ON games (own_key, system) WHERE own_key IS NOT NULL;
   CREATE TABLE naming (edition TEXT NOT NULL);
   CREATE INDEX games_by_content ON games (content) WHERE content IS NOT NULL;
   CREATE INDEX games_with_battery ON games (size) WHERE has_battery;`,
];
