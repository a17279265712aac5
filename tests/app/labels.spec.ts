import fs from 'node:fs';

import { Transformer } from '@napi-rs/image';

import { measure, papersOf, picturesOf, scan, textOf } from '../labels/pdf.ts';
import { rom, writeFiles } from '../support/collection.ts';
import { root } from '../support/shared.ts';
import { expect, test } from './fixture.ts';

const squeezed = (text) => text.replace(/\s/g, '');
const call = (page, ...request) => page.evaluate((given) => window.cartwright.call(...given), request);

function expectCards(labels, count) {
  expect(labels).toHaveLength(count);
  for (const { width, height, radius } of labels) {
    // A dot of the raster is 0.1 mm.
    expect(Math.abs(width - 85.6), `${width} mm wide`).toBeLessThan(0.11);
    expect(Math.abs(height - 54), `${height} mm high`).toBeLessThan(0.11);
    expect(Math.abs(radius - 3.18), `a radius of ${radius} mm`).toBeLessThan(0.6);
  }
}

/** A library with one game that has a wide box, 1400 × 1000. */
async function start(ui, locale) {
  const box = await new Transformer(fs.readFileSync(`${root}/resources/game/cover.png`)).resize(1400, 1000).png();
  writeFiles(ui.at('drive'), { 'snes/Tidepool (USA).sfc': rom('t'), 'snes/Tidepool (USA).png': box });
  ui.writeSettings({ dat: [] });
  const page = await ui.start({
    args: [`--lang=${locale}`],
    env: { HOME: ui.folder, LC_ALL: `${locale.replace('-', '_')}.UTF-8`, LANGUAGE: '' },
  });
  await call(page, 'addLibraryFolders', [ui.at('drive')]);
  await expect(
    ui
      .button(/^Tidepool/)
      .locator('img')
      .last(),
  ).toBeVisible();
  return page;
}

test('sheets hold card-sized labels, whose titles are text and whose codes are their scripts', async ({ ui }) => {
  const page = await start(ui, 'en-GB');
  const { value: tiles } = await call(page, 'tiles', { query: { text: 'Tidepool' }, offset: 0, limit: 9 });
  const game = (title, caption = 'Super Nintendo', more = {}) => ({
    kind: 'game',
    title,
    caption,
    script: `@SNES/${title}`,
    ...more,
  });
  const labels = [
    ...tiles.map(({ title, systemName, art }) => game(title, systemName, { art })),
    game('Pokémon Éclair: Ærø & Señor Łoś', 'Game Boy Color'),
    game('<img src=x onerror=alert(1)> "${`x`}" </script>'),
    game('ゼルダの伝説 夢をみる島', 'Famicom Disk System'),
    game('Тетрис - Ωμέγα', 'Super Nintendo Entertainment System', { art: 'app://cartwright/art/999999/gone.webp' }),
    game('The Remarkably Long Voyage of the Lighthouse Keeper - Second Edition, with All the Lost Chapters'),
    { kind: 'playlist', title: 'Friday night', caption: 'Playlist', script: `**playlist.play:${'é'.repeat(175)}x` },
    { kind: 'random', title: 'Surprise me', caption: 'Random game', script: '**launch.random:SNES' },
    { kind: 'script', title: '**stop', caption: 'Script', script: '**stop' },
    { kind: 'script', title: 'Too much to scan', caption: 'Script', script: `**echo:${'x'.repeat(361)}` },
  ];
  const endless = game('W'.repeat(1000), 'Genesis', { script: '**stop' });
  const file = ui.at('sheet.pdf');
  await ui.answerDialog(file);
  const order = { labels: [...labels, endless], paper: 'A4', withCodes: true, withCutMarks: true };
  await ui.app.evaluate(({ app }) =>
    app.once('web-contents-created', (_, contents) =>
      contents.once('dom-ready', () => {
        globalThis.pressHas = contents.executeJavaScript('[typeof cartwright, typeof require, typeof process]');
      }),
    ),
  );
  expect(await call(page, 'saveLabels', order)).toEqual({ value: file });
  expect(await ui.app.evaluate(() => globalThis.pressHas)).toEqual(['undefined', 'undefined', 'undefined']);
  fs.mkdirSync(`${root}/test-results/screens`, { recursive: true });
  fs.copyFileSync(file, `${root}/test-results/screens/labels.pdf`);

  expect(papersOf(file)).toEqual(['A4', 'A4']);
  const text = textOf(file);
  for (const { title, caption } of labels) expect(text).toContain(squeezed(caption.toUpperCase() + title));
  expect(text).toContain('W…');
  const sheet = measure(file, 1);
  expectCards(sheet.labels, 10);
  expect(sheet.hasCutMarks).toBe(true);
  expect(sheet.labels.map((box) => scan(file, 1, box))).toEqual([
    ...labels.slice(0, -1).map(({ script }) => script),
    undefined,
  ]);
  expectCards(measure(file, 2).labels, 1);

  await call(page, 'saveLabels', { ...order, paper: 'Letter', withCodes: false, withCutMarks: false });
  fs.copyFileSync(file, `${root}/test-results/screens/labels-letter.pdf`);
  expect(papersOf(file)).toEqual(['letter', 'letter']);
  const plain = measure(file, 1);
  expectCards(plain.labels, 9);
  expect(plain.hasCutMarks).toBe(false);
  expect(scan(file, 1, plain.labels[0])).toBeUndefined();

  const { error } = await call(page, 'saveLabels', { ...order, labels: Array(201).fill(endless) });
  expect(error.message).toContain('up to 200 labels');
  expect(await ui.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().length)).toBe(1);
});

test('a label is previewed and saved with a mouse, keys or a pad', async ({ ui }) => {
  const page = await start(ui, 'en-US');
  const dialog = page.getByRole('dialog', { name: 'Print a label' });
  const print = ui.button(/^Print label…/);
  await ui.button(/^Tidepool/).click();
  await print.click();
  await expect(dialog.getByRole('img', { name: 'Preview: Tidepool' })).toBeVisible();
  await expect(ui.button('Letter')).toHaveAttribute('aria-pressed', 'true');
  await expect(dialog.getByTestId('code')).not.toHaveCount(0);
  await ui.checkScreen('labels');

  await ui.answerDialog(ui.at('gone', 'card.pdf'));
  await page.keyboard.press('Enter');
  await expect(dialog.getByRole('alert')).toContainText(ui.at('gone', 'card.pdf'));
  await ui.button('A4').click();
  await ui.answerDialog(ui.at('card.pdf'));
  await ui.button('Save PDF…').click();
  await expect(dialog).toBeHidden();
  expect(papersOf(ui.at('card.pdf'))).toEqual(['A4']);
  expect(picturesOf(ui.at('card.pdf'))).toEqual([[720, 514]]);
  expect(scan(ui.at('card.pdf'), 1, measure(ui.at('card.pdf'), 1).labels[0])).toBe('@SNES/Tidepool');

  await ui.pad.plug();
  await ui.pad.choose(print);
  await ui.pad.choose(dialog.getByRole('switch', { name: 'QR code' }));
  await expect(dialog.getByTestId('code')).toHaveCount(0);
  await ui.pad.choose(ui.button('Save PDF…'));
  await expect(page.getByTestId('picker-path')).not.toBeEmpty();
  fs.writeFileSync(ui.at('labels.pdf'), 'mine');
  await ui.pad.choose(ui.button('Choose this folder'));
  await expect(dialog).toBeHidden();
  expect(fs.readFileSync(ui.at('labels.pdf'), 'utf8')).toBe('mine');
  expect(textOf(ui.at('labels 2.pdf'))).toContain('Tidepool');

  await page.keyboard.press('Escape');
  await ui.go('Tokens');
  await page.getByRole('textbox').fill(`**echo:${'x'.repeat(400)}`);
  await print.click();
  await dialog.getByRole('switch', { name: 'QR code' }).click();
  await expect(dialog.getByRole('status')).toContainText('One label gets no QR code');
  await expect(dialog.getByTestId('code')).toHaveCount(0);
  await ui.checkScreen('labels-too-long');
});
