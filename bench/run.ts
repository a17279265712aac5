// npm run bench -- [NAME…]. docs/benchmarks.md says what each measures.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import { APP, APP_COLUMNS } from './app.ts';
import { BOARD, BOARD_COLUMNS } from './board.ts';
import { BOARD_APP, BOARD_APP_COLUMNS } from './board-app.ts';
import { INSTALLED, INSTALLED_COLUMNS } from './installed.ts';
import { LIBRARY, LIBRARY_COLUMNS } from './library.ts';
import { row } from './measure.ts';
import { MISTER, MISTER_COLUMNS } from './mister.ts';
import { PLAYER, PLAYER_COLUMNS } from './player.ts';
import { SORTER, SORTER_COLUMNS } from './sorter.ts';
import { ZAPSCRIPT, ZAPSCRIPT_COLUMNS } from './zapscript.ts';

const SUITES = [
  { columns: SORTER_COLUMNS, benchmarks: SORTER },
  { columns: LIBRARY_COLUMNS, benchmarks: LIBRARY },
  { columns: ZAPSCRIPT_COLUMNS, benchmarks: ZAPSCRIPT },
  { columns: APP_COLUMNS, benchmarks: APP },
  { columns: INSTALLED_COLUMNS, benchmarks: INSTALLED },
  { columns: PLAYER_COLUMNS, benchmarks: PLAYER },
  { columns: BOARD_COLUMNS, benchmarks: BOARD },
  { columns: BOARD_APP_COLUMNS, benchmarks: BOARD_APP },
  { columns: MISTER_COLUMNS, benchmarks: MISTER },
];

const known = SUITES.flatMap(({ benchmarks }) => Object.keys(benchmarks));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = wanted.find((name) => !known.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". There are: ${known.join(', ')}.`);

console.log(`${os.availableParallelism()} cores (${os.cpus()[0]?.model}), Node ${process.versions.node}`);
if (!process.env.IGIR_COMMAND) console.log('Set IGIR_COMMAND to measure igir beside Cartwright.');
const hasShared = fs.existsSync(path.resolve(import.meta.dirname, '../../shared/sorter'));

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'cartwright-bench-'));
try {
  for (const { columns, benchmarks } of SUITES) {
    const names = wanted.filter((name) => name in benchmarks);
    if (names.length === 0) continue;
    if (benchmarks === SORTER && !hasShared) {
      console.log(`Skipped, because ../shared is absent: ${names.join(', ')}`);
      continue;
    }
    console.log();
    row(...columns);
    row(...columns.map(() => '---'));
    for (const name of names) await benchmarks[name]!(scratch);
  }
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
