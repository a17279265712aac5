import path from 'node:path';

import { app, BrowserWindow, dialog } from 'electron';
import * as v from 'valibot';

import { type LabelOrder, MAX_LABELS, type Paper } from '../../../src-preload/labels.ts';
import { UserError } from '../../base/index.ts';
import { nothing, text } from '../../operations/index.ts';
import { direct } from '../context.ts';
import { writePdf } from '../labels-file.ts';
import { ORIGIN } from '../protocol.ts';

const LETTER_COUNTRIES = 'BZ CA CL CO CR GT MX NI PA PH PR SV US VE'.split(' ');
const PRINT_TIMEOUT_MS = 180_000;

const RequestSchema = v.object({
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
    v.maxLength(MAX_LABELS, `a PDF holds up to ${MAX_LABELS} labels. Print the rest separately.`),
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

/** Prints the labels in a hidden window. Its page has no preload, and so no way to call this process. */
async function pdfOf(order: LabelOrder): Promise<Buffer> {
  const hiddenWindow = new BrowserWindow({
    show: false,
    webPreferences: { sandbox: true, contextIsolation: true, spellcheck: false, backgroundThrottling: false },
  });
  const page = hiddenWindow.webContents;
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
    timer = setTimeout(giveUp, PRINT_TIMEOUT_MS, 'it took too long');
  });
  try {
    return await Promise.race([print(), lost]);
  } finally {
    clearTimeout(timer);
    if (!hiddenWindow.isDestroyed()) hiddenWindow.destroy();
  }
}

async function askWhere(window: BrowserWindow): Promise<string | undefined> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title: 'Save the labels',
    defaultPath: 'labels.pdf',
    filters: [{ name: 'PDF', extensions: ['pdf'] }],
    // Other systems always ask; Linux only when told to.
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  return canceled ? undefined : filePath;
}

let isSaving = false;

export const labelOperations = {
  /** Gives the paper size of the system's country. */
  usualPaper: direct(nothing, usualPaper),
  /** Asks where, unless given a folder, in which it takes a free name. Gives the PDF: none if the user backs out. */
  saveLabels: direct(RequestSchema, async ({ window }, { folder, ...order }) => {
    if (isSaving) throw new UserError('Other labels are still being saved. Try again when they are done.');
    isSaving = true;
    try {
      const wanted = folder ? path.join(folder, 'labels') : await askWhere(window);
      return wanted ? await writePdf(wanted, await pdfOf(order)) : undefined;
    } finally {
      isSaving = false;
    }
  }),
};
