import path from 'node:path';

import { app, BrowserWindow, dialog } from 'electron';
import * as v from 'valibot';

import { type LabelApi, type LabelOrder, MOST_LABELS, type Paper } from '../../src-preload/label-contract.ts';
import { UserError } from '../base/index.ts';
import { type Handlers, nothing, text } from './ipc.ts';
import { writePdf } from './labels-file.ts';
import { ORIGIN } from './protocol.ts';

const LETTER_COUNTRIES = 'BZ CA CL CO CR GT MX NI PA PH PR SV US VE'.split(' ');
const PATIENCE = 180_000;

const Request = v.object({
  labels: v.pipe(
    v.array(
      v.object({
        kind: v.picklist(['game', 'playlist', 'random', 'script']),
        title: text,
        caption: text,
        script: text,
        art: v.optional(v.pipe(text, v.startsWith(`${ORIGIN}/art/`))),
      }),
    ),
    v.minLength(1, 'there are no labels.'),
    v.maxLength(MOST_LABELS, `a PDF holds up to ${MOST_LABELS} labels. Print the rest separately.`),
  ),
  paper: v.picklist(['A4', 'Letter']),
  withCodes: v.boolean(),
  withCutMarks: v.boolean(),
  folder: v.optional(text),
});

function usualPaper(): Paper {
  const country = app.getLocaleCountryCode() || new Intl.Locale(app.getLocale()).maximize().region;
  return LETTER_COUNTRIES.includes(country ?? '') ? 'Letter' : 'A4';
}

/** The page has no preload, and so no way to call this process: it is handed its labels, and printed. */
async function pdfOf(order: LabelOrder): Promise<Buffer> {
  const press = new BrowserWindow({
    show: false,
    webPreferences: { sandbox: true, contextIsolation: true, spellcheck: false, backgroundThrottling: false },
  });
  const page = press.webContents;
  page.setWindowOpenHandler(() => ({ action: 'deny' }));
  page.on('will-navigate', (event) => event.preventDefault());

  async function print(): Promise<Buffer> {
    await page.loadURL(`${ORIGIN}/labels.html`);
    await page.executeJavaScript(`layOutLabels(${JSON.stringify(order)})`);
    return page.printToPDF({ preferCSSPageSize: true, printBackground: true });
  }

  let timer: NodeJS.Timeout | undefined;
  // Electron's promises never settle for a page that has died.
  const lost = new Promise<never>((_, reject) => {
    const giveUp = (cause: string): void =>
      reject(new UserError(`The PDF of the labels could not be made: ${cause}. Try fewer at a time.`));
    page.once('render-process-gone', (_event, { reason }) => giveUp(`its page ended (${reason})`));
    timer = setTimeout(giveUp, PATIENCE, 'it took too long');
  });
  try {
    return await Promise.race([print(), lost]);
  } finally {
    clearTimeout(timer);
    if (!press.isDestroyed()) press.destroy();
  }
}

export function labelHandlers(window: BrowserWindow): Pick<Handlers, keyof LabelApi> {
  let isSaving = false;

  async function askWhere(): Promise<string | undefined> {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      title: 'Save the labels',
      defaultPath: 'labels.pdf',
      filters: [{ name: 'PDF', extensions: ['pdf'] }],
      // Other systems always ask; Linux only when told to.
      properties: ['showOverwriteConfirmation', 'createDirectory'],
    });
    return canceled ? undefined : filePath;
  }

  return {
    usualPaper: [nothing, usualPaper],
    saveLabels: [
      Request,
      async ({ folder, ...order }) => {
        if (isSaving) throw new UserError('Other labels are still being saved. Try again when they are done.');
        isSaving = true;
        try {
          const wanted = folder ? path.join(folder, 'labels') : await askWhere();
          return wanted ? await writePdf(wanted, await pdfOf(order)) : undefined;
        } finally {
          isSaving = false;
        }
      },
    ],
  };
}
