import * as v from 'valibot';

import { text } from './fields.ts';

/** Checked only when it is used, so that one wrong entry does not cost the user all their settings. */
export const ListedAddonSchema = v.looseObject({
  owner: text(''),
  repo: text(''),
  pattern: text('.'),
  type: text('.'),
  name: text('.'),
  /** The names of add-ons that are installed along with it. */
  needs: v.optional(v.pipe(v.array(v.string()), v.maxLength(100))),
});

export const AddonsSchema = v.looseObject({
  api: text('https://api.github.com'),
  downloads: text('https://github.com'),
  folder: text('/media/fat/misc'),
  /** Where wrappers go, and links. Empty for none. */
  scripts: text('/media/fat/Scripts'),
  links: text('/media/fat/Scripts'),
  actionHook: text('hook/action'),
  exposeHook: text('hook/expose'),
  unnamedHook: text('__unnamed__'),
  packages: v.optional(v.pipe(v.array(ListedAddonSchema), v.maxLength(500)), [
    { owner: 'pocomane', repo: 'webkeyboard', pattern: 'arm.*tar.gz' },
    { owner: 'nilp0inter', repo: 'MiSTer_WebMenu', pattern: 'webmenu.sh', type: 'uudecode.xz' },
    { owner: 'pocomane', repo: 'MiSTer_webmenu_package', name: 'webmenu', needs: ['MiSTer_WebMenu'] },
    { owner: 'pocomane', repo: 'MiSTer_Batch_Control', pattern: 'mbc.tar.gz', name: 'mbc' },
  ]),
});

export type ListedAddon = v.InferOutput<typeof ListedAddonSchema>;
export type AddonSettings = v.InferOutput<typeof AddonsSchema>;
