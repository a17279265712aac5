import path from 'node:path/posix';

import { UserError } from '../../files/index.ts';
import { nearest } from '../../output-path/index.ts';
import { MISTER_CORES, type MisterCore, type Slot, systemById } from '../../systems/index.ts';
import { coreFor, describeMgl, type Mgl, slotFor } from '../play/index.ts';

export interface MbcSystem {
  id: string;
  /** Cartwright's ID. */
  system?: string;
  /** None where a game is its own core, as an `.mra` is. */
  core?: MisterCore;
  folder?: string;
  extensions: readonly string[];
  /** Takes any file, whatever its name. */
  slot?: Omit<Slot, 'extensions'>;
}

/** mbc's IDs that are not ours: `ID=OURS`, and the extension where the ID is for one kind of file. */
const OTHER_IDS = new Map(
  `AMIGA.ADF=Amiga,adf AMSTRAD-PCW=AmstradPCW AMSTRAD.TAP=Amstrad,cdt AO486.C=ao486,vhd APPLE-I=AppleI
  APPLE-II=AppleII AQUARIUS.BIN=Aquarius,bin AQUARIUS.CAQ=Aquarius,caq ATARI800.CART=Atari800,car
  ATARI800.D1=Atari800,atr BK0011M.A=BK0011M,dsk BK0011M.HD=BK0011M,vhd C16.CART=C16,bin C16.DISK=C16,d64
  C16.TAPE=C16,tap C64.CART=C64,crt C64.DISK=C64,d64 C64.PRG=C64,prg C64.TAPE=C64,tap COCO_2=CoCo2
  COCO_2.CAS=CoCo2,cas COCO_2.CCC=CoCo2,ccc COLECO=ColecoVision COLECO.SG=SG1000,sg GAMEBOY.COL=GameboyColor,gbc
  LASER310=Laser MACPLUS.VHD=MacPlus,vhd MEGACD.CUE=MegaCD,cue MEGADRIVE=Genesis,md MEGADRIVE.BIN=Genesis,bin
  NES.FDS=FDS,fds PET2001.TAP=PET2001,tap S32X=Sega32X SAMCOUPE.1=SAMCoupe SMS=MasterSystem SMS.GG=GameGear,gg
  SPECIALIST.ODI=Specialist,odi SPECTRUM=ZXSpectrum SPECTRUM.DSK=ZXSpectrum,dsk SPECTRUM.SNAP=ZXSpectrum,z80
  TGFX16=TurboGrafx16 TGFX16-CD=TurboGrafx16CD TGFX16-CD.CUE=TurboGrafx16CD,cue TI-99_4A=TI994A TRS-80=TRS80
  VECTOR06=Vector06C VECTOR06.A=Vector06C,fdd VIC20.CART=VIC20,crt VIC20.CT=VIC20,ct0 VIC20.DISK=VIC20,d64
  WONDERSWAN.COL=WonderSwanColor,wsc ZX81.P=ZX81,p`
    .split(/\s+/)
    .map((row) => row.split('='))
    .map(([id, rest]) => [id!, rest!.split(',')]),
);

/** Second drives and the like. Our table has no slot for them, and a guess would put a disk in the wrong drive. */
const WITHOUT_SLOT = `AMIGA.HDF AMSTRAD-PCW.B AMSTRAD.B AO486.B AO486.D ARCHIE.D1 ARCHIE.F0 ARCHIE.F1 ATARI800.D2
  BK0011M.B MACPLUS.2 SAMCOUPE.2 TI-99_4A.D TI-99_4A.G TRS-80.1 VECTOR06.B VECTREX.OVR`.split(/\s+/);

export const MBC_IDS = [
  ...new Set(['ARCADE', 'CUSTOM', ...OTHER_IDS.keys(), ...MISTER_CORES.map(({ id }) => id.toUpperCase())]),
].sort();

/** As an MGL names a core: from the card's top, without `.rbf`. */
const rbfOf = (file: string): string => file.replace(/^\/media\/fat\//, '').replace(/\.rbf$|_$/i, '');

function customSystem(environment: NodeJS.ProcessEnv): MbcSystem {
  const read = (name: string, usual: string): string => environment[`MBC_CUSTOM_${name}`] || usual;
  const [core, mode, delay] = [read('CORE', '_Console/NES'), read('MODE', 'f0'), read('DELAY', '1')];
  if (!/^[fs]\d{1,3}$/.test(mode)) throw new UserError(`MBC_CUSTOM_MODE is "${mode}". Use f or s and an index: f0.`);
  if (!/^\d{1,4}$/.test(delay)) throw new UserError(`MBC_CUSTOM_DELAY is "${delay}". Use a number of seconds.`);
  return {
    id: 'CUSTOM',
    core: core === '!direct' ? undefined : { id: 'CUSTOM', rbf: rbfOf(core), slots: [] },
    folder: read('FOLDER', read('ROM_PATH', 'NES')),
    extensions: [read('ROM_EXT', 'nes').replace(/^\.?/, '.')],
    slot: { type: mode[0] as Slot['type'], index: Number(mode.slice(1)), delay: Number(delay) },
  };
}

export function mbcSystem(name: string, environment: NodeJS.ProcessEnv, file = ''): MbcSystem {
  const id = name.toUpperCase();
  if (id === 'CUSTOM') return customSystem(environment);
  if (id === 'ARCADE') return { id, system: 'Arcade', folder: '/media/fat/_Arcade', extensions: ['.mra'] };
  if (WITHOUT_SLOT.includes(id))
    throw new UserError(`Cartwright does not know the slot of ${id}. Use CUSTOM, with the slot in MBC_CUSTOM_MODE.`);
  const [ours = name, extension] = OTHER_IDS.get(id) ?? [];
  const row = systemById(ours);
  if (!row) throw new UserError(`Unknown system "${name}". Did you mean ${nearest(id, MBC_IDS)}?`);
  if (!row.misterCores?.length) return { id, system: row.id, extensions: row.extensions };
  const core = coreFor(ours, extension ? `.${extension}` : file);
  const extensions = extension ? [`.${extension}`] : core.slots.flatMap((slot) => slot.extensions);
  const slot = (extension && slotFor(core, `.${extension}`)) || slotFor(core, file) || core.slots[0];
  return { id, system: row.id, core, extensions, slot };
}

/** Where systems share a core, the game's name decides. */
export function systemOfCore(coreFile: string, file: string): string {
  const name = `${path.basename(rbfOf(coreFile)).toLowerCase()}_`.replace(/^genesis_/, 'megadrive_');
  const cores = MISTER_CORES.filter(({ rbf }) => name.startsWith(`${path.basename(rbf).toLowerCase()}_`));
  const core = cores.find((one) => slotFor(one, file)) ?? cores.find((one) => !one.setname) ?? cores[0];
  if (!core) throw new UserError(`No system has the core ${coreFile}. Name one, with load_all_as or mgl_gen.`);
  return core.id;
}

export function mbcMgl({ id, core, slot }: MbcSystem, file: string, coreFile?: string): Mgl {
  if (!core) throw new UserError(`${id} has no core that an MGL could name. Load the file with load_core.`);
  return describeMgl(core, file, { slot, rbf: coreFile && rbfOf(coreFile) });
}
