import fs from 'node:fs';
import path from 'node:path';

import ts from 'typescript';
import { expect, it } from 'vitest';

import { libretroPlaylistOf, systemById, systemByZaparooId, SYSTEMS, traitsOf } from '../../src-main/systems/index.ts';

const SOURCE = path.resolve(import.meta.dirname, '../../src-main');
const IDS = new Set(SYSTEMS.map(({ id }) => id));
const ANY_ID = new RegExp(`\\b(?:${[...IDS].join('|')})['":]`);

const isId = (node) => !!node && (ts.isStringLiteral(node) || ts.isIdentifier(node)) && IDS.has(node.text);
const isIdText = (node) => ts.isStringLiteral(node) && isId(node);

/** Tells a comparison with a system's ID, a constant or list of IDs to compare with, or a table keyed by IDs. */
function testsAnId(node) {
  if (ts.isBinaryExpression(node))
    return /^[!=]==$/.test(node.operatorToken.getText()) && [node.left, node.right].some(isIdText);
  if (ts.isCaseClause(node)) return isIdText(node.expression);
  if (ts.isVariableDeclaration(node)) return !!node.initializer && isIdText(node.initializer);
  // The lists of a maker's DATs are properties, and may be spelled like IDs.
  if (ts.isArrayLiteralExpression(node) && !ts.isPropertyAssignment(node.parent))
    return node.elements.length > 0 && node.elements.every(isIdText);
  if (!ts.isObjectLiteralExpression(node)) return false;
  return node.properties.length > 1 && node.properties.every(({ name }) => isId(name));
}

function idTestsIn(code) {
  const found = [];
  const visit = (node) => {
    if (testsAnId(node)) found.push(node.getText());
    ts.forEachChild(node, visit);
  };
  if (ANY_ID.test(code)) visit(ts.createSourceFile('code.ts', code, ts.ScriptTarget.Latest, true));
  return found;
}

it.each([
  "system === 'Arcade'",
  "'DOS' !== game.system",
  "['Arcade', 'NeoGeo'].includes(system)",
  "new Set(['Amiga'])",
  "const PC = 'PC'",
  "switch (system) { case 'PSX': }",
  'const table = { MSX2: 1, PC: 2 }',
])('recognises %s as a test of an ID', (code) => {
  expect(idTestsIn(code)).toHaveLength(1);
});

it('finds no test of an ID outside systems/, where a trait belongs', () => {
  const files = fs.readdirSync(SOURCE, { recursive: true }).filter((file) => /^(?!systems\b).*\.ts$/.test(file));
  const found = files.flatMap((file) =>
    idTestsIn(fs.readFileSync(path.join(SOURCE, file), 'utf8')).map((code) => `${file}: ${code}`),
  );
  expect(files.length).toBeGreaterThan(100);
  expect(found).toEqual([]);
});

it('gives an unknown system no traits', () => {
  expect(traitsOf('NeoGeo')).toMatchObject({ hasSets: true, setsMayBeFolders: true });
  for (const id of ['', 'constructor', undefined]) expect(traitsOf(id)).toEqual({});
});

it('names only systems of the table in playsGamesOf', () => {
  expect(SYSTEMS.flatMap(({ playsGamesOf = [] }) => playsGamesOf).filter((id) => !IDS.has(id))).toEqual([]);
});

it("keeps Zaparoo's other IDs apart from IDs and aliases", () => {
  expect(systemByZaparooId('cps2').id).toBe('Arcade');
  expect(SYSTEMS.flatMap(({ zaparooIds = [] }) => zaparooIds).filter((id) => systemById(id))).toEqual([]);
});

it("knows libretro's playlists", () => {
  expect(['Genesis', 'Arcade', 'MiSTBoard'].map(libretroPlaylistOf)).toEqual([
    'Sega - Mega Drive - Genesis',
    'MAME',
    undefined,
  ]);
});
