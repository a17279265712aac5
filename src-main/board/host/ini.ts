/** What mist.ini or MiSTer.ini says to one core. */
export interface Ini {
  scandoubler?: boolean;
  ypbpr?: boolean;
  directVideo?: boolean;
  /** `gamepad_defaults`: `jp` in place of `jn`. */
  prefersPlaces?: boolean;
  /** `custom_aspect_ratio_1` and `_2`, as they are written. */
  aspects: (string | undefined)[];
}

function isFor(section: string, core: string): boolean {
  const star = section.indexOf('*');
  return /^mist(er)?$/.test(section) || (star < 0 ? section === core : core.startsWith(section.slice(0, star)));
}

/** Later lines win. Options that do not concern the board are passed over, since a real card's file has dozens. */
export function parseIni(text: string, coreName: string, platform: 'mist' | 'mister'): Ini {
  const ini: Ini = { aspects: [] };
  let applies = true;
  for (const [at, whole] of text.split('\n').entries()) {
    const line = whole
      .replace(/[;#].*/s, '')
      .trim()
      .toLowerCase();
    if (/^[[+]/.test(line)) {
      // A MiSTer's `+name` adds a core to the section above it.
      const isOurs = isFor(line.slice(1).replace(/\].*/s, '').trim(), coreName.toLowerCase());
      applies = isOurs || (line.startsWith('+') && applies);
      continue;
    }
    const [, key, value = ''] = /^(\w+)[\s=]+["']?(.*?)["']?$/s.exec(line) ?? [];
    if (!applies) continue;
    const isOn = (): boolean => {
      if (!/^\d+$/.test(value)) throw new Error(`line ${at + 1} sets ${key} to "${value.slice(0, 40)}"; use 0 or 1`);
      return Number(value) > 0;
    };
    // The tutorial spells it both ways.
    if (platform === 'mist' && (key === 'scandoubler_disable' || key === 'disable_scandoubler'))
      ini.scandoubler = !isOn();
    else if (platform === 'mister' && key === 'forced_scandoubler') ini.scandoubler = isOn();
    else if (key === 'ypbpr') ini.ypbpr = isOn();
    else if (key === 'vga_mode') ini.ypbpr = value === 'ypbpr';
    else if (key === 'direct_video') ini.directVideo = isOn();
    else if (key === 'gamepad_defaults') ini.prefersPlaces = isOn();
    else if (/^custom_aspect_ratio_[12]$/.test(key ?? '') && /^[1-9]\d{0,3}:[1-9]\d{0,3}$/.test(value))
      ini.aspects[Number(key!.at(-1)) - 1] = value;
  }
  return ini;
}
