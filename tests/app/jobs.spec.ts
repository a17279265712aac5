import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';

import { dat, listFiles, rom, writeFiles } from '../support/collection.ts';
import { hasSshd, makeCard, startMister } from '../support/mister.ts';
import { root } from '../support/shared.ts';
import { expect, test } from './fixture.ts';

const NO_SOURCES = 'datSource = ""\ncloneListSource = ""\n';
const NO_LISTENERS = '[api]\nenabled = false\n[readers]\npcsc = false\n';

const notices = ({ page }) => page.locator('.notice');
const historyRows = ({ page }) => page.getByRole('list', { name: 'Runs' }).getByRole('listitem');
const heading = ({ page }, name) => page.getByRole('heading', { name, exact: true });

function cli(ui, ...words) {
  execFileSync(process.execPath, [`${root}/out/main/cli.js`, ...words], {
    env: { ...process.env, CARTWRIGHT_HOME: ui.home },
  });
}

async function undoInHistory(ui, run) {
  await ui.go('History');
  await ui.button(`Undo run ${run}`).click();
  await ui.page.getByRole('dialog').getByRole('button', { name: 'Undo' }).click();
  await expect(historyRows(ui).filter({ hasText: `Run ${run} ·` })).toContainText('Undone');
}

async function expectNoticesAboveDialog(ui) {
  const dialog = await ui.page.getByRole('dialog').last().boundingBox();
  await expect(notices(ui).last()).toBeInViewport({ ratio: 1 });
  for (const notice of await notices(ui).all()) {
    const { y, height } = await notice.boundingBox();
    expect(y + height).toBeLessThanOrEqual(dialog.y);
  }
}

test('a sort, a download and their notices are followed from any screen', async ({ ui }) => {
  const games = { 'Tidepool (USA).gb': rom('tide'), 'Café <b>Racer (USA).gb': rom('racer') };
  writeFiles(ui.at('roms'), games);
  writeFiles(ui.folder, { 'dats/gb.dat': dat('Nintendo - Game Boy', games) });
  // The box art's server never answers.
  const server = http.createServer(() => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const source = `http://127.0.0.1:${server.address().port}`;
  ui.writeSettings({
    top: `cloneListSource = ""\nartworkSource = "${source}"\ndatSource = "${source}"\n${NO_LISTENERS}`,
  });
  fs.appendFileSync(`${ui.home}/settings.toml`, '[[profiles]]\nname = "Handheld"\n');
  let page = await ui.start();
  const { pad } = ui;
  const jobRows = () => page.getByRole('list', { name: 'Jobs' }).getByRole('listitem');
  async function sort() {
    await ui.go('Sort');
    await ui.button('Preview').click();
    await ui.button('Apply').click();
    await expect(heading(ui, 'Sorted')).toBeVisible();
  }

  try {
    await test.step('"Sorted" goes with an undo, and with another profile', async () => {
      await ui.button('Jobs').click();
      await expect(heading(ui, 'No jobs yet')).toBeVisible();
      await ui.checkScreen('jobs-empty');
      await ui.button('Close').click();
      await sort();
      await expect(notices(ui)).toHaveCount(0);
      await undoInHistory(ui, 1);
      await ui.go('Sort');
      await expect(heading(ui, 'See it before it happens')).toBeVisible();
      await sort();
      await ui.button('Handheld').click();
      await expect(heading(ui, 'See it before it happens')).toBeVisible();
      await ui.button('Card').click();
    });

    await test.step('box art has its own progress, and a sort does not wait for it', async () => {
      await ui.go('Settings');
      await ui.button('Get missing box art').click();
      await expect(page.getByRole('progressbar', { name: 'Downloading box art' })).toBeVisible();
      await ui.checkScreen('jobs-box-art');
      await undoInHistory(ui, 2);
      await sort();
      await expect(page.getByRole('progressbar')).toHaveCount(0);
      await ui.button('Download').click();
      await expect(ui.button('Jobs · 2')).toBeVisible();
    });

    await test.step('a pad cancels each job by itself, and opens a run to its files', async () => {
      await pad.plug();
      await pad.choose(ui.button('Jobs · 2'));
      await expect(jobRows().first()).toContainText('Downloading box art…');
      await expect(jobRows().nth(1)).toContainText(/Download DATs.*Waiting for another job/);
      await ui.checkScreen('jobs-list');
      await pad.choose(jobRows().nth(1).getByRole('button', { name: 'Cancel' }));
      await expect(jobRows().nth(1)).toContainText(/Download DATs.*Cancelled/);
      await pad.choose(jobRows().first().getByRole('button', { name: 'Cancel' }));
      await expect(jobRows().first()).toContainText(/Download box art.*Cancelled/);
      await pad.choose(ui.button('Files of run 3'));
      await expect(page.getByRole('region', { name: 'Files' })).toContainText('Tidepool (USA).gb');
      await pad.press('east', 'east', 'r1', 'r1');

      await pad.choose(ui.button(/^Card: Copy.*Run 3/));
      const files = page.getByRole('region', { name: 'Files' });
      await expect(files.getByText('Written')).toHaveCount(2);
      for (const file of listFiles(ui.at('out'))) await expect(files).toContainText(ui.at('out', file));
      await ui.checkScreen('history-files');
      await page.getByRole('searchbox').fill('cafe');
      await expect(page.getByRole('dialog').getByRole('status')).toHaveText('1 of 2 files');
      await expect(files).toContainText('Café <b>Racer');
      await ui.button('Close').click();
      await pad.unplug();
    });

    await test.step('an undo on the command line takes "Sorted" away too', async () => {
      await ui.go('Sort');
      await expect(heading(ui, 'Sorted')).toBeVisible();
      cli(ui, 'undo');
      await page.evaluate(() => window.dispatchEvent(new Event('focus')));
      await expect(heading(ui, 'See it before it happens')).toBeVisible();
    });
  } finally {
    server.closeAllConnections();
    await new Promise((closed) => server.close(closed));
  }

  await test.step('a problem keeps clear of a dialog, and goes with its screen', async () => {
    const problem = notices(ui).filter({ hasText: 'cannot be fetched' });
    await ui.button('Download').click();
    await expect(problem).toHaveCount(1);
    await ui.button(/^More options/).click();
    await expectNoticesAboveDialog(ui);
    await ui.checkScreen('notice-above-dialog');
    await page.keyboard.press('Escape');
    await expect(problem).toBeVisible();
    await ui.go('Library');
    expect(await problem.count()).toBe(0);
  });

  await test.step("a notice keeps clear of a game's menu, and goes by itself", async () => {
    await ui.play('Cartwheel');
    await page.getByRole('region', { name: 'Playing Cartwheel' }).waitFor();
    await page.keyboard.press('F12');
    await page.getByRole('menu').waitFor();
    await ui.call('runScript', '**ui.notice:Dinner is ready');
    await expectNoticesAboveDialog(ui);
    await ui.checkScreen('notice-above-game-menu');
    await expect(notices(ui)).toHaveCount(0, { timeout: 20_000 });
    await ui.call('stopGame');
  });

  await test.step('finished jobs outlast a restart, without new notices', async () => {
    await ui.stop();
    page = await ui.start();
    await ui.go('History');
    await expect(historyRows(ui).first()).toContainText(/Download DATs.*cannot be fetched.*Failed/);
    await expect(notices(ui)).toHaveCount(0);
    await ui.checkScreen('history-with-jobs');
    await ui.resize(960, 560);
    await pad.plug();
    await pad.goTo(ui.button('Jobs'));
    await expect(ui.button('Jobs')).toBeInViewport({ ratio: 1 });
  });
});

test("a MiSTer's jobs outlast their tab, and their results go when they are no longer true", async ({ ui }) => {
  test.skip(!hasSshd, 'needs sshd');
  writeFiles(ui.folder, {
    'games/SNES/Café Racer (USA).sfc': rom('racer', 1 << 20),
    'games/SNES/Tidepool (Europe).sfc': rom('tide', 1 << 20),
    'home/settings.toml': `welcomed = true\nartworkSource = ""\n${NO_SOURCES}${NO_LISTENERS}`,
  });
  const mister = await startMister({ home: ui.home, files: { 'saves/SNES/Tidepool.sav': 'progress' } });
  const spare = makeCard();
  fs.appendFileSync(
    `${ui.home}/settings.toml`,
    `[[mister.devices]]\nid = "spare"\nname = "Spare"\ncard = ${JSON.stringify(spare)}\n`,
  );
  cli(ui, 'library', 'add', ui.at('games'));
  try {
    const page = await ui.start();
    const totals = page.getByLabel('Totals');
    async function openTab(name) {
      await ui.go('MiSTer');
      await ui.button(name).click();
    }
    async function preview() {
      await openTab('Games');
      await ui.button('Preview').click();
      await totals.waitFor();
    }

    await test.step('a backup that is cut after its tab was left gives a notice, and a line in History', async () => {
      await openTab('Saves');
      await expect(page.getByText('Online')).toBeVisible();
      mister.link.isStalled = true;
      await ui.button('Back up now').click();
      await ui.button('Jobs · 1').waitFor();
      await ui.go('Library');
      await openTab('Saves');
      await expect(page.getByRole('progressbar')).toBeVisible();
      await ui.go('Library');
      Object.assign(mister.link, { isStalled: false, isOff: true });
      mister.cut();
      await expect(notices(ui)).toContainText(/^Back up the saves of Den: .+/);
      await ui.checkScreen('jobs-backup-cut');
      await ui.go('History');
      await expect(historyRows(ui)).toHaveText([/Back up the saves of Den.*Failed/]);
      mister.link.isOff = false;
    });

    await test.step('a cut send stops offering Finish once another send has completed it', async () => {
      await openTab('Games');
      await ui.button(/^Super Nintendo|^SNES/).click();
      await preview();
      // The MiSTer goes off for good halfway through the second game.
      const cutAt = mister.link.received + 1_500_000;
      Object.defineProperty(mister.link, 'isOff', { get: () => mister.link.received > cutAt });
      mister.cutAfter(1_500_000);
      await ui.button('Send').click();
      await expect(heading(ui, 'The connection was lost')).toBeVisible();
      Object.defineProperty(mister.link, 'isOff', { value: false });
      await ui.go('History');
      await expect(ui.button('Finish')).toBeVisible();
      await ui.checkScreen('history-cut-send');
      await preview();
      await ui.button('Send').click();
      await expect(heading(ui, 'Sent')).toBeVisible();
      await ui.go('History');
      await expect(historyRows(ui).filter({ hasText: 'Run 1 ·' })).toContainText(/to Den.*done by a later run.*Done/);
      await expect(ui.button('Finish')).toHaveCount(0);
    });

    await test.step('"Sent" and a preview go with an undo', async () => {
      await undoInHistory(ui, 2);
      await openTab('Games');
      await expect(heading(ui, 'Fill the card')).toBeVisible();
      await preview();
      await ui.button('Send').click();
      await heading(ui, 'Sent').waitFor();
      await preview();
      await expect(totals).toContainText(/2\s*there already/);
      await undoInHistory(ui, 3);
      await openTab('Games');
      await expect(heading(ui, 'Fill the card')).toBeVisible();
    });

    await test.step('"Sent" does not show under another device', async () => {
      await preview();
      await ui.button('Send').click();
      await heading(ui, 'Sent').waitFor();
      expect(listFiles(`${mister.card}/games`)).toHaveLength(2);
      await openTab('Device');
      await ui.button(/Spare/).click();
      await openTab('Games');
      await expect(heading(ui, 'Fill the card')).toBeVisible();
    });
  } finally {
    await mister.close();
    fs.rmSync(spare, { recursive: true, force: true });
  }
});
