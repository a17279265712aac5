import { startPcscd } from '../support/pcsc.ts';
import { startPn532 } from '../support/pn532.ts';
import { simulatedTag } from '../support/tags.ts';
import { expect, test } from './fixture.ts';

test('a game is written through pcscd, and held on a PN532 it plays until it is taken away', async ({ ui }) => {
  test.skip(
    process.platform !== 'linux' || process.getuid() !== 0,
    'pcscd is started in a namespace, which takes root',
  );
  const pcsc = await startPcscd();
  const pn532 = await startPn532();
  const tag = simulatedTag('NTAG215');
  try {
    ui.writeSettings({ top: `readers = { mode = "hold", connect = [{ driver = "pn532", path = "${pn532.path}" }] }` });
    const page = await ui.start({ env: pcsc.env });
    const tokens = async () =>
      (await page.evaluate(() => window.cartwright.call('readers'))).value.readers.flatMap(({ token }) => token ?? []);
    const game = page.locator('iframe');

    await page.getByRole('button', { name: /Cartwheel/ }).click();
    await ui.button(/Write token/).click();
    await expect(page.getByText(/Hold a tag/).first()).toBeVisible();
    tag.leaveAfterWrites(3);
    await pcsc.place(tag);
    await expect(page.getByText(/taken away too soon\. It holds/)).toBeVisible();
    await ui.checkScreen('pulled-away');
    await pcsc.remove();
    await expect.poll(tokens).toEqual([]);
    await ui.button('Try again').click();
    tag.isPresent = true;
    await pcsc.place(tag);
    await expect.poll(tokens).toMatchObject([{ type: 'NTAG215', text: expect.stringMatching(/^@\w+\/Cartwheel$/) }]);
    await ui.checkScreen('written-through-pcscd');
    await pcsc.remove();
    await expect.poll(tokens).toEqual([]);
    await ui.button('Done').click();
    await expect(game).toHaveCount(0);

    for (const rig of [pcsc, pn532]) {
      await rig.place(tag);
      await expect(game).toHaveCount(1);
      await rig.remove();
      await expect(game).toHaveCount(0);
    }
    expect(tag.harm).toEqual([]);
    await ui.stop();
  } finally {
    await Promise.all([pcsc.stop(), pn532.stop()]);
  }
});
