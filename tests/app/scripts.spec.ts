import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';

import { rom, writeFiles } from '../support/collection.ts';
import { root } from '../support/shared.ts';
import { testRom } from '../support/test-roms/index.ts';
import { expect, test } from './fixture.ts';

const TITLES = ['Moon Courier', 'Harbour Lights', 'Café Racer', 'Iron Orchard', 'Tidepool', 'Clockwork Fox'];

/** Six made-up SNES games, and a Game Boy test ROM that can be played. */
async function begin(ui, { files = {}, api = 'enabled = false' } = {}) {
  writeFiles(ui.folder, {
    ...Object.fromEntries(TITLES.map((title) => [`games/SNES/${title} (USA).sfc`, rom(title)])),
    'games/Gameboy/Zebra Test (World).gb': testRom('Gameboy').bytes,
    'home/settings.toml': `welcomed = true\n[api]\n${api}\n`,
    ...files,
  });
  const env = { ...process.env, CARTWRIGHT_HOME: ui.home };
  execFileSync(process.execPath, [`${root}/out/main/cli.js`, 'library', 'add', ui.at('games')], { env });
  const page = await ui.start();
  await expect(ui.button(/^All games/)).toBeVisible();
  return page;
}

async function openTab(ui, name) {
  await ui.go('Tokens');
  await ui.page.getByRole('group', { name: 'Tabs' }).getByRole('button', { name }).click();
}

/** Resolves, with its line of the history, when the script has ended. */
const run = (ui, script) =>
  ui.page.evaluate(async (text) => (await window.cartwright.call('runScript', text)).value, script);
const clipboard = (ui) => () => ui.app.evaluate((electron) => electron.clipboard.readText());
const focused = (ui) => ui.page.locator(':focus');
const field = (ui, name) => ui.page.getByRole('textbox', { name, exact: true });
const inDialog = (ui, name) => ui.page.getByRole('dialog').last().getByRole('button', { name, exact: true });

async function dismissNotices(ui) {
  await ui.button('Dismiss').evaluateAll((buttons) => buttons.forEach((button) => button.click()));
}

/** The Game Boy test ROM's shade: its count of presses of A, or `right` while that is held. */
const shade = (ui) => () =>
  ui.page.locator('.player canvas').evaluate((canvas) => {
    const [, green, , opacity] = canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
    return opacity ? ['right', 2, 1, 0][Math.round(green / 85)] : undefined;
  });

/** Resolves once the game has had this many frames in which to notice a press. */
const frames = (ui, count = 12) =>
  ui.page.evaluate(async (left) => {
    while (left-- > 0) await new Promise(requestAnimationFrame);
  }, count);

const pls = (items) =>
  `[playlist]\n${items.map(([name, script], at) => `File${at + 1}=${script}\nTitle${at + 1}=${name}\n`).join('')}`;
const longList = pls(Array.from({ length: 20_000 }, (_, at) => [`Level ${at + 1}`, `**echo:${at + 1}`]));

async function serve(use) {
  const asked = [];
  const server = http.createServer((request, response) => response.end(void asked.push(request.url)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    await use(server.address().port, asked);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

test('the editor explains a mistake, rehearses, runs, and keeps its draft', async ({ ui }) => {
  const page = await begin(ui);
  await ui.go('Tokens');
  const script = field(ui, 'Script');
  const steps = page.getByRole('list', { name: 'This would' }).getByRole('listitem');
  await expect(ui.button('Run')).toBeDisabled();
  await ui.checkScreen('tokens-editor-empty');

  // The keys that mean something to the menus are only letters here.
  await script.pressSequentially('**echo:f/[[1+2]]||**dellay:5');
  await expect(page.locator('mark')).toHaveText(['**dellay', ':5']);
  await expect(script).toHaveAccessibleDescription(/Did you mean delay/);
  await expect(steps).toHaveText([/log “f\/3”/, /stop there/]);
  await ui.checkScreen('tokens-editor-mistake');

  await ui.button('Clear').click();
  await page.getByRole('searchbox', { name: 'Search commands' }).fill('random');
  await expect(page.getByRole('group', { name: 'About launch.random' })).toContainText('tags');
  await page.getByRole('searchbox', { name: 'Search commands' }).fill('milliseconds');
  await ui.button(/^delay/).click();
  await page.getByRole('searchbox', { name: 'Search commands' }).fill('');
  await ui.button('Add a game…').click();
  await expect(ui.button(/^Tidepool/)).toBeVisible();
  await ui.checkScreen('tokens-game-chooser');
  await page.keyboard.type('cafe');
  await page.keyboard.press('Enter');
  await expect(script).toHaveValue(/^\*\*delay:500\|\|@SNES\/Café Racer/);
  await expect(steps).toHaveText([/wait 0.5 s/, /launch Café Racer \(USA\) on/]);
  await ui.button('Copy script').click();
  await expect.poll(clipboard(ui)).toBe(await script.inputValue());
  await ui.checkScreenAtBothSizes('tokens-editor');

  await script.fill('**echo:<b>[[6*7]]</b>||**ui.notice:Have fun');
  await ui.go('Library');
  await ui.go('Tokens');
  await script.press('Enter');
  await expect(page.getByRole('region', { name: 'Last run' })).toHaveText(/It ran.*<b>42<\/b>/);
  await expect(page.getByText('Have fun', { exact: true })).toBeVisible();
  await expect(steps).toHaveText([/log/, /show/]);
  await ui.checkScreen('tokens-editor-ran');
  await script.fill('@SNES/Nothing Like It');
  await ui.button('Run').click();
  await expect(page.getByRole('region', { name: 'Last run' })).toHaveText(/It failed.*Nothing Like It/);
  await expect(steps).toHaveText([/do nothing until/]);
  await ui.checkScreen('tokens-editor-failed');
});

test('with only a pad: write a script, mend it in the middle, and run it', async ({ ui }) => {
  const page = await begin(ui);
  const { pad } = ui;
  await pad.plug();
  await pad.press('r1');
  await pad.choose(field(ui, 'Script'));
  await pad.type(['**', ...'eho', ':', '1']);
  await pad.press('l1', 'l1', 'l1', 'l1');
  await pad.type('c');
  await expect(page.getByText('log “1”')).toBeVisible();
  await ui.checkScreen('tokens-keyboard');
  await pad.press('start');
  await expect(focused(ui)).toHaveValue('**echo:1');
  await pad.choose(ui.button('Add a game…'));
  await pad.choose(ui.button(/^Zebra Test/));
  await pad.choose(ui.button('Run'));
  await expect.poll(shade(ui)).toBe(0);
  await run(ui, '**stop');
  await expect(page.getByRole('region', { name: 'Last run' })).toContainText('Started Zebra Test');
  await pad.press('r2');
  await expect(page.getByText('No playlists yet')).toBeVisible();
});

test('playlists are made, reordered, played, copied, renamed and deleted', async ({ ui }) => {
  const page = await begin(ui);
  const saved = (name) => () =>
    fs.readFileSync(ui.at(`home/playlists/${name}.pls`), 'utf8').match(/(?<=^Title\d+=).*/gm);
  await openTab(ui, 'Playlists');
  await ui.button('New playlist').waitFor();
  await ui.checkScreen('tokens-playlists-empty');
  await ui.button('New playlist').click();
  await field(ui, 'Name').fill('a/b');
  await ui.button('Create').click();
  await expect(page.getByRole('alert')).toContainText('cannot name a playlist');
  await field(ui, 'Name').fill('Party');
  await page.keyboard.press('Enter');

  await ui.button('Add games…').click();
  for (const title of ['Tidepool', 'Moon Courier', 'Zebra Test']) {
    await ui.button(new RegExp(`^${title}`)).click();
    await expect.poll(saved('Party')).toContain(title);
  }
  await ui.checkScreen('tokens-playlist-games');
  await ui.button('Done').click();
  await ui.button('Add a script…').click();
  await field(ui, 'Name').fill('Interval');
  await field(ui, 'Script').fill('**ui.notice:Tea time');
  await field(ui, 'Place').fill('1');
  await expect(page.getByText('show “Tea time”')).toBeVisible();
  await ui.checkScreen('tokens-playlist-item');
  await ui.button('Save').click();
  await ui.button('Move Zebra Test up').click();
  await expect(focused(ui)).toHaveAccessibleName('Move Zebra Test up');
  await page.keyboard.press('Enter');
  await ui.button('Remove Tidepool').click();
  await expect.poll(saved('Party')).toEqual(['Interval', 'Zebra Test', 'Moon Courier']);

  await ui.button('Play').click();
  const loaded = page.getByRole('region', { name: 'Loaded playlist' });
  await expect(loaded).toHaveText(/Party · 1 of 3\s*Interval/);
  await ui.button('Next item').click();
  await expect.poll(shade(ui)).toBe(0);
  await run(ui, '**playlist.pause');
  await expect(loaded).toHaveText(/2 of 3\s*Zebra Test/);
  await dismissNotices(ui);
  await ui.checkScreen('tokens-playlists');

  await ui.button('As a script…').click();
  await inDialog(ui, 'Shuffle').click();
  await expect(page.getByRole('group', { name: 'Script' })).toHaveText('**playlist.play:Party.pls?mode=shuffle');
  await inDialog(ui, 'Show the picker').click();
  await inDialog(ui, 'Inline').click();
  await expect(page.getByRole('group', { name: 'Script' })).toContainText('Tea time');
  await ui.checkScreen('tokens-playlist-script');
  await inDialog(ui, 'Copy script').click();
  await expect.poll(clipboard(ui)).toContain('Tea time');
  await inDialog(ui, 'Close').click();

  await ui.button('Rename the playlist').click();
  await field(ui, 'Name').fill('Sunday');
  await ui.button('Rename').click();
  await expect(ui.button('Sunday 3')).toBeVisible();
  await ui.button('Delete the playlist').click();
  expect(fs.readdirSync(ui.at('home/playlists'))).toEqual(['Sunday.pls']);
  await inDialog(ui, 'Delete').click();
  await expect(page.getByText('No playlists yet')).toBeVisible();

  // The inline script needs no file.
  const picking = run(ui, await clipboard(ui)());
  await expect(page.getByRole('region', { name: 'Choices' }).getByRole('button')).toHaveText([
    /Interval/,
    /Zebra/,
    /Moon/,
  ]);
  await ui.checkScreen('tokens-picker-short');
  await page.keyboard.press('Escape');
  expect((await picking).problem).toBeUndefined();
});

test('a playlist of 20,000 draws few rows, and a broken one is left as it is', async ({ ui }) => {
  const files = { 'home/playlists/Long.pls': longList, 'home/playlists/Torn.pls': 'File1=**stop\n' };
  const page = await begin(ui, { files });
  await openTab(ui, 'Playlists');
  await expect(page.getByText('20,000 items')).toBeVisible();
  expect(await ui.button(/^Remove/).count()).toBeLessThan(40);
  await ui.checkScreen('tokens-playlist-long');
  await page.getByRole('searchbox').fill('19999');
  await ui.button(/^19,999/).click();
  await field(ui, 'Place').fill('1');
  await ui.button('Save').click();
  await expect
    .poll(() => fs.readFileSync(ui.at('home/playlists/Long.pls'), 'utf8').slice(0, 60))
    .toContain('Title1=Level 19999');
  await ui.button('As a script…').click();
  await inDialog(ui, 'Inline').click();
  await expect(page.getByRole('alert')).toContainText('too long for one script');
  await inDialog(ui, 'Close').click();
  await ui.button(/^Torn/).click();
  await expect(page.getByRole('alert')).toContainText('lacks the line [playlist]');
  await expect(ui.button(/^(Add games|Rename)/)).toHaveCount(0);
  await ui.checkScreen('tokens-playlist-broken');
});

test('a failed token is mapped from the history, and mappings are edited beside those from files', async ({ ui }) => {
  const page = await begin(ui);
  await openTab(ui, 'History');
  await expect(page.getByText('No tokens yet')).toBeVisible();
  await ui.checkScreen('tokens-history-empty');
  await openTab(ui, 'Mappings');
  await expect(page.getByText('No mappings yet')).toBeVisible();
  await ui.checkScreen('tokens-mappings-empty');

  await openTab(ui, 'History');
  const { problem } = await run(ui, 'bus pass');
  const lines = page.getByRole('list', { name: 'Tokens that have run' }).locator('> li');
  await expect(lines).toContainText([problem]);
  await dismissNotices(ui);
  await ui.button('Map this token').click();
  await expect(field(ui, 'Pattern')).toHaveValue('bus pass');
  await field(ui, 'Script').fill('@SNES/Tidepool');
  await expect(page.getByText(/^launch Tidepool/)).toBeVisible();
  await ui.checkScreen('tokens-mapping-dialog');
  await field(ui, 'Script').fill('**echo:All aboard');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('heading', { name: 'Discard your changes?' })).toBeVisible();
  await inDialog(ui, 'Cancel').click();
  await ui.button('Save').click();
  await expect(page.getByRole('dialog')).toHaveCount(0);
  expect((await run(ui, 'bus pass')).log).toEqual(['All aboard']);
  await expect(lines).toHaveText([/Mapped to.*All aboard/, /bus pass/]);
  await dismissNotices(ui);
  await ui.checkScreen('tokens-history');

  writeFiles(ui.at('home/mappings'), {
    'figures.toml': '[[mappings.entry]]\nmatch_pattern = "04a1*"\nzapscript = "**launch.random:SNES"\n',
    'torn.toml': '[[mappings.entry]]\nmatch_pattern = "04ff"\n',
  });
  await openTab(ui, 'Mappings');
  await expect(page.getByRole('region', { name: 'Mappings from files' })).toHaveText(
    /torn.toml: entry 1.*figures.toml.*ID fits 04a1\*/s,
  );
  await ui.button('Add a mapping').click();
  await ui.button('Text').click();
  await ui.button('Regex').click();
  await field(ui, 'Name').fill('Tickets');
  await field(ui, 'Pattern').fill('^ticket (\\d+');
  await field(ui, 'Script').fill('**echo:Ticket');
  await ui.button('Save').click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('was not saved');
  await field(ui, 'Pattern').fill('^ticket \\d+$');
  await ui.button('Save').click();
  await ui.button('Edit Tickets').click();
  await field(ui, 'Script').fill('**echo:Punched');
  await ui.button('Save').click();
  await page.getByRole('switch', { name: 'Use bus pass' }).click();
  await expect(page.getByRole('switch', { name: 'Use bus pass' })).not.toBeChecked();
  await ui.checkScreen('tokens-mappings');
  expect((await run(ui, 'ticket 12')).log).toEqual(['Punched']);
  expect((await run(ui, 'bus pass')).problem).toBe(problem);
  await dismissNotices(ui);
  await ui.button('Delete Tickets').click();
  await inDialog(ui, 'Delete').click();
  await expect(page.getByRole('switch')).toHaveCount(1);
});

test('the picker works with pad, keys and mouse, and the game under it hears nothing', async ({ ui }) => {
  const page = await begin(ui, { files: { 'home/playlists/Long.pls': longList } });
  const { pad } = ui;
  await pad.plug();
  await pad.press('l3');
  // A dialog that is open when a token starts a game gets out of its way.
  await ui.button(/^Tidepool/).click();
  await run(ui, '@Gameboy/Zebra Test');
  await expect.poll(shade(ui)).toBe(0);
  await expect(page.getByRole('dialog')).toHaveCount(0);

  let picking = run(ui, '**playlist.load:Long.pls||**playlist.goto:12345||**playlist.open');
  await expect(focused(ui)).toHaveAccessibleName('Level 12345');
  await expect(focused(ui)).toBeInViewport();
  await pad.press('down', 'down', 'r2', 'l1', 'up');
  await expect(focused(ui)).toHaveAccessibleName('Level 10355');
  await pad.hold('right');
  await frames(ui);
  expect(await shade(ui)()).toBe(0);
  await pad.release('right');
  await ui.checkScreen('tokens-picker');
  await pad.choose(ui.button('Level 10357'));
  expect((await picking).log).toEqual(['12345', '10357']);

  // The button that closes it is the game's A.
  picking = run(ui, '**playlist.open');
  await expect(focused(ui)).toHaveAccessibleName('Level 10357');
  await pad.hold('east');
  expect((await picking).log).toEqual([]);
  await frames(ui);
  await pad.release('east');

  await page.keyboard.down('ArrowRight');
  await expect.poll(shade(ui)).toBe('right');
  picking = run(ui, '**playlist.open');
  await expect(focused(ui)).toHaveAccessibleName('Level 10357');
  await expect.poll(shade(ui)).toBe(0);
  await page.keyboard.up('ArrowRight');
  await page.keyboard.press('x', { delay: 100 });
  for (const key of ['End', 'ArrowUp', 'Enter']) await page.keyboard.press(key);
  expect((await picking).log).toEqual(['19999']);

  picking = run(ui, '**playlist.open');
  await page.getByRole('searchbox', { name: 'Search the list' }).pressSequentially('level 1777');
  await ui.button('Level 11777').click();
  expect((await picking).log).toEqual(['11777']);

  picking = run(ui, '**playlist.open');
  await expect(focused(ui)).toHaveAccessibleName('Level 11777');
  await page.keyboard.type('/15000\n');
  expect((await picking).log).toEqual(['15000']);

  await frames(ui);
  expect(await shade(ui)()).toBe(0);
  await page.keyboard.press('x', { delay: 100 });
  await expect.poll(shade(ui)).toBe(1);
  await run(ui, '**ui.notice:Dinner is ready');
  await ui.checkScreen('tokens-notice-over-game');
  await run(ui, '**stop');
  await expect(page.getByRole('dialog', { name: 'Tidepool' })).toBeVisible();
});

test('a permission cannot be given by mashing buttons, and is taken back in Settings', async ({ ui }) => {
  await serve(async (port, asked) => {
    const page = await begin(ui);
    const { pad } = ui;
    const host = `127.0.0.1:${port}`;
    const question = page.getByRole('dialog', { name: `A token wants to contact ${host}` });
    await pad.plug();
    await run(ui, '@Gameboy/Zebra Test');
    await expect.poll(shade(ui)).toBe(0);

    // From inside the page, so that a slow machine leaves no pause between the presses.
    await page.evaluate(() => {
      let tick = 0;
      const press = (button, pressed) => (window.testPads[0].buttons[button].pressed = pressed);
      const timer = setInterval(() => [15, 0].forEach((button, at) => press(button, tick % 2 === at)) ?? tick++, 40);
      window.mashes = () => tick;
      window.stopMashing = () => [15, 0].forEach((button) => press(button, false)) ?? clearInterval(timer);
    });
    let running = run(ui, `**http.get:http://${host}/first`);
    await expect(question).toContainText(`http://${host}/first`);
    // Well past the time after which a still pad could answer.
    const untilMash = (await page.evaluate(() => window.mashes())) + 50;
    await page.waitForFunction((count) => window.mashes() >= count, untilMash);
    await expect(question).toBeVisible();
    await page.evaluate(() => window.stopMashing());
    await expect(ui.button('Allow once')).toBeEnabled();
    await expect(focused(ui)).toHaveText('Don’t allow');
    await ui.checkScreen('tokens-permission');
    await pad.press('south');
    expect((await running).problem).toContain('not allowed');

    for (const [path, answer] of [
      ['once', 'Allow once'],
      ['always', 'Always allow'],
    ]) {
      running = run(ui, `**http.get:http://${host}/${path}`);
      await expect(ui.button(answer)).toBeEnabled();
      await pad.choose(ui.button(answer));
      expect((await running).problem).toBeUndefined();
    }
    await run(ui, `**http.get:http://${host}/unasked||**stop`);
    expect(asked).toEqual(['/once', '/always', '/unasked']);

    await ui.go('Settings');
    await ui.button('Tokens and API').click();
    await ui.button(`Remove ${host}`).click();
    await expect(page.getByRole('group', { name: 'Allowed hosts' })).toContainText('None yet');
    running = run(ui, `**http.get:http://${host}/again`);
    await ui.button('Don’t allow').click();
    expect((await running).problem).toContain('not allowed');

    running = run(ui, '**execute:true <i>a\u202Eb</i>');
    await expect(page.getByRole('dialog', { name: /^A token wants to run .*true$/ })).toContainText(
      '<i>a\\u{202e}b</i>',
    );
    await ui.button('Allow once').click();
    expect((await running).problem).toBeUndefined();
  });
});

test('a script shows a console or a game, whose dialog gives its script', async ({ ui }) => {
  const page = await begin(ui);
  await ui.go('Settings');
  await run(ui, '**launch.system:Gameboy');
  await expect(ui.button('Game Boy 1')).toHaveAttribute('aria-pressed', 'true');
  await run(ui, '@SNES/Iron Orchard?action=details');
  await expect(page.getByRole('dialog', { name: 'Iron Orchard' })).toBeVisible();
  await ui.button('Copy script').click();
  await expect.poll(clipboard(ui)).toMatch(/^@SNES\/Iron Orchard/);
  await ui.checkScreen('tokens-game-dialog');
});

test('settings allow hosts and programs, and set up the API', async ({ ui }) => {
  await serve(async (takenPort) => {
    const page = await begin(ui, { api: 'port = 0' });
    const settings = () => fs.readFileSync(ui.at('home/settings.toml'), 'utf8');
    await ui.go('Settings');
    await ui.button('Tokens and API').click();
    for (const [kind, wrong, right, shown] of [
      ['host', 'two words', 'http://NAS.example/', 'nas.example'],
      ['program', 'no-such-program', 'true', '/true'],
    ]) {
      const list = page.getByRole('group', { name: `Allowed ${kind}s` });
      await list.getByRole('textbox').fill(wrong);
      await page.keyboard.press('Enter');
      await expect(list.getByRole('alert')).toContainText(wrong);
      await list.getByRole('textbox').fill(right);
      await list.getByRole('button', { name: 'Allow' }).click();
      await expect(list.getByRole('listitem')).toContainText([shown]);
    }

    const api = page.getByRole('region', { name: 'API' });
    await expect(api).toContainText(/Listening at\s*localhost:\d+/);
    await ui.checkScreen('settings-tokens');
    const [, port] = /localhost:(\d+)/.exec(await api.textContent());
    const sent = { jsonrpc: '2.0', id: 1, method: 'run', params: { uid: '04a1b2c3' } };
    const headers = { 'content-type': 'application/json' };
    await fetch(`http://127.0.0.1:${port}/api/v0.1`, { method: 'POST', headers, body: JSON.stringify(sent) });
    await expect(page.getByText(/04a1b2c3 holds no script/)).toBeVisible();
    await dismissNotices(ui);

    for (const [typed, complaint] of [
      ['70000', 'from 1 to 65535'],
      [String(takenPort), String(takenPort)],
    ]) {
      await field(ui, 'Port').fill(typed);
      await page.keyboard.press('Tab');
      await expect(api.getByRole('alert')).toContainText([complaint]);
    }
    await dismissNotices(ui);

    // Off first, so that the test opens nothing to the network.
    await page.getByRole('switch', { name: /^Answer/ }).click();
    await expect.poll(settings).toContain('enabled = false');
    await page.getByRole('switch', { name: /^Also on the local network/ }).click();
    await expect.poll(settings).toMatch(/key = "\w{32}"/);
    const key = () => /key = "(\w+)"/.exec(settings())[1];
    const first = key();
    await expect(api).not.toContainText(first);
    await ui.button('Show').click();
    await expect(api).toContainText(first);
    await ui.checkScreen('settings-api-key');
    await ui.button('Renew').click();
    await inDialog(ui, 'Renew').click();
    await expect.poll(key).not.toBe(first);
    await ui.button('Copy').click();
    await expect.poll(clipboard(ui)).toBe(key());

    await openTab(ui, 'Mappings');
    await ui.button('Add a mapping').click();
    await ui.button('Use the last token’s ID').click();
    await expect(field(ui, 'Pattern')).toHaveValue('04a1b2c3');
  });
});
