import type { MenuItemConstructorOptions as Item } from 'electron';

/** What the system's menu leaves to the page. */
export type MenuOrder =
  'library' | 'tokens' | 'sort' | 'collection' | 'history' | 'mister' | 'settings' | 'about' | 'find' | 'addFolder';

export interface MenuActions {
  /** Leaves it to the page. */
  order(order: MenuOrder): void;
  open(): void;
  stopGame(): void;
  toggleFullScreen(): void;
  showLog(): void;
  showHome(): void;
}

const SCREENS = {
  library: 'Library',
  tokens: 'Tokens',
  sort: 'Sort',
  collection: 'Collection',
  history: 'History',
  mister: 'MiSTer',
} as const;

const LINE: Item = { type: 'separator' };

/** The ids of the items that make sense only among the screens, and only in a game. */
export const NOT_IN_GAMES = [...Object.keys(SCREENS), 'settings', 'about', 'find', 'addFolder'];
export const ONLY_IN_GAMES = ['stopGame'];

/** No label has a mnemonic: Alt with a letter belongs to the board's keyboard. */
export function menuTemplate(platform: NodeJS.Platform, actions: MenuActions): Item[] {
  const isMac = platform === 'darwin';
  const onMac = (mac: Item[], elsewhere: Item[] = []): Item[] => (isMac ? mac : elsewhere);
  const ordering = (id: MenuOrder, label: string, accelerator?: string): Item => ({
    id,
    label,
    accelerator,
    click: () => actions.order(id),
  });
  const about = ordering('about', 'About Cartwright');
  const settings = ordering('settings', isMac ? 'Settings…' : 'Settings', 'CmdOrCtrl+,');
  const roles = (...names: (Item['role'] | '-')[]): Item[] => names.map((role) => (role === '-' ? LINE : { role }));

  const own = [about, LINE, settings, ...roles('-', 'services', '-', 'hide', 'hideOthers', 'unhide', '-', 'quit')];
  const file: Item[] = [
    { id: 'open', label: 'Open a Game…', accelerator: 'CmdOrCtrl+O', click: actions.open },
    ordering('addFolder', 'Add a Folder to the Library…', 'CmdOrCtrl+Shift+O'),
    { id: 'stopGame', label: 'Stop the Game', enabled: false, click: actions.stopGame },
    LINE,
    ...onMac(roles('close'), [settings, LINE, { role: 'quit', accelerator: 'Ctrl+Q' }]),
  ];
  const edit = [
    ...roles('undo', 'redo', '-', 'cut', 'copy', 'paste', 'selectAll', '-'),
    ordering('find', 'Find a Game', 'CmdOrCtrl+F'),
  ];
  const view: Item[] = [
    ...Object.entries(SCREENS).map(([id, name], at) => ordering(id as MenuOrder, name, `CmdOrCtrl+${at + 1}`)),
    LINE,
    ...onMac(roles('togglefullscreen'), [
      // Only shown: the page has F11, since with Shift it is one of the board's keys.
      { label: 'Full Screen', accelerator: 'F11', registerAccelerator: false, click: actions.toggleFullScreen },
    ]),
  ];
  const help: Item[] = [
    { id: 'log', label: 'Show the Log', click: actions.showLog },
    { id: 'home', label: 'Show the Data Folder', click: actions.showHome },
    ...onMac([], [LINE, about]),
  ];
  return [
    ...onMac([{ label: 'Cartwright', submenu: own }]),
    { label: 'File', submenu: file },
    { label: 'Edit', submenu: edit },
    { label: 'View', submenu: view },
    ...onMac(roles('windowMenu')),
    { label: 'Help', role: 'help', submenu: help },
  ];
}
