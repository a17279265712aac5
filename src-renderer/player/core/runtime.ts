// RetroArch with one core linked in, as Emscripten presents it.

export interface Runtime {
  FS: {
    mkdirTree(folder: string): void;
    writeFile(file: string, contents: string | Uint8Array): void;
    readFile(file: string): Uint8Array;
    analyzePath(file: string): { exists: boolean };
  };
  HEAPU8: Uint8Array;
  AL: { currentCtx?: { gain: GainNode; audioCtx: AudioContext } };
  cwrap(name: string, gives: string | null, takes: string[]): (...given: (string | number)[]) => unknown;
  callMain(args: string[]): void;
  resumeMainLoop(): void;
}

declare const EJS_Runtime: (options: object) => Promise<Runtime>;

export const CONFIG_FILE = '/home/web_user/.config/retroarch/retroarch.cfg';

/** RetroArch stretches the sound of a console within this much of the display's rate to fit the display. */
export const DISPLAY_RATE = 60;
export const MAX_SKEW = 0.05;

export const CONFIG = {
  menu_driver: 'null',
  menu_enable_widgets: false,
  video_font_enable: false,
  input_joypad_driver: 'null',
  input_max_users: 6,
  // It then asks for an animation frame before each of its own, and never waits, so the pace is ours to set.
  video_vsync: true,
  audio_sync: false,
  video_refresh_rate: DISPLAY_RATE,
  audio_max_timing_skew: MAX_SKEW,
  audio_latency: 96,
  pause_nonactive: false,
  suspend_screensaver_enable: false,
  system_directory: '/bios',
  savefile_directory: '/saves',
  sort_savefiles_enable: false,
  save_file_compression: false,
  history_list_enable: false,
};

export function configText(values: Record<string, string | number | boolean>): string {
  return Object.entries(values)
    .map(([key, value]) => `${key} = "${value}"\n`)
    .join('');
}

export function writeFile({ FS }: Runtime, file: string, contents: string | Uint8Array): void {
  FS.mkdirTree(file.slice(0, file.lastIndexOf('/')));
  FS.writeFile(file, contents);
}

export async function loadRuntime(
  core: string,
  options: Record<string, string>,
  log: (line: string) => void,
): Promise<Runtime> {
  await new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement('script'), { src: `/cores/${core}/${core}_libretro.js` });
    script.onload = resolve;
    script.onerror = () => reject(new Error('Its core is missing from this installation.'));
    document.head.append(script);
  });
  const runtime: Runtime = await EJS_Runtime({
    noInitialRun: true,
    canvas: document.querySelector('canvas'),
    parent: document.body,
    print: log,
    printErr: log,
    callbacks: { setupCoreSettingFile: (file: string) => writeFile(runtime, file, configText(options)) },
  });
  return runtime;
}
