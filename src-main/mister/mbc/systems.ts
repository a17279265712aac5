import path from 'node:path/posix';

import { UserError } from '../../base/index.ts';
import { nearest } from '../../output-path/index.ts';
import { MISTER_CORES, type MisterCore, type Slot, systemByFolder, systemById } from '../../systems/index.ts';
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
  /** Why no MGL can load its games. */
  problem?: string;
  /** Keys that pick the game in the core's menu, in place of an MGL; and where the game must then appear. */
  menu?: { sequence: string; link?: string };
}

/** Parses rows of `ID=OURS`, then an extension if the ID is for one kind of file, then a slot if it has its own. */
function readRows(text: string): Map<string, string[]> {
  const rows = text.split(/\s+/).map((row) => row.split('='));
  return new Map(rows.map(([id, rest]) => [id!, rest!.split(',')]));
}

/** mbc's IDs that are not ours. */
const OTHER_IDS = readRows(
  `AMIGA.ADF=Amiga,adf AMSTRAD-PCW=AmstradPCW AMSTRAD.TAP=Amstrad,cdt AO486.C=ao486,vhd APPLE-I=AppleI
  APPLE-II=AppleII AQUARIUS.BIN=Aquarius,bin AQUARIUS.CAQ=Aquarius,caq ATARI800.CART=Atari800,car
  ATARI800.D1=Atari800,atr BK0011M.A=BK0011M,dsk BK0011M.HD=BK0011M,vhd C16.CART=C16,bin C16.DISK=C16,d64
  C16.TAPE=C16,tap C64.CART=C64,crt C64.DISK=C64,d64 C64.PRG=C64,prg C64.TAPE=C64,tap COCO_2=CoCo2
  COCO_2.CAS=CoCo2,cas COCO_2.CCC=CoCo2,ccc COLECO=ColecoVision COLECO.SG=SG1000,sg GAMEBOY.COL=GameboyColor,gbc
  LASER310=Laser MACPLUS.VHD=MacPlus,vhd MEGACD.CUE=MegaCD,cue MEGADRIVE=Genesis,md MEGADRIVE.BIN=Genesis,bin
  NES.FDS=FDS,fds PET2001.TAP=PET2001,tap S32X=Sega32X SAMCOUPE.1=SAMCoupe SMS=MasterSystem SMS.GG=GameGear,gg
  SPECIALIST.ODI=Specialist,odi SPECTRUM=ZXSpectrum SPECTRUM.DSK=ZXSpectrum,dsk SPECTRUM.SNAP=ZXSpectrum,z80
  TGFX16=TurboGrafx16 TGFX16-CD=TurboGrafx16CD TGFX16-CD.CUE=TurboGrafx16CD,cue TI-99_4A=TI994A TRS-80=TRS80,dsk
  VECTOR06=Vector06C VECTOR06.A=Vector06C,fdd VIC20.CART=VIC20,crt VIC20.CT=VIC20,ct0 VIC20.DISK=VIC20,d64
  WONDERSWAN.COL=WonderSwanColor,wsc ZX81.P=ZX81,p`,
);

/** Second drives and the like, which our table leaves out. The slots are those of each core's config string. */
const SECOND_SLOTS = readRows(
  `AMSTRAD-PCW.B=AmstradPCW,dsk,s1 AMSTRAD.B=Amstrad,dsk,s1 AO486.B=ao486,img,s1 AO486.D=ao486,vhd,s3
  ATARI800.D2=Atari800,atr,s1 BK0011M.B=BK0011M,dsk,s2 MACPLUS.2=MacPlus,dsk,f2 SAMCOUPE.2=SAMCoupe,img,s1
  TI-99_4A.D=TI994A,bin,f2 TI-99_4A.G=TI994A,bin,f3 TRS-80.1=TRS80,dsk,s2 VECTOR06.B=Vector06C,fdd,s1
  VECTREX.OVR=Vectrex,ovr,f2`,
);

const archie = (extension: string): Omit<MbcSystem, 'id'> => ({
  system: 'Archimedes',
  core: { id: 'Archie', rbf: '_Computer/Archie', slots: [] },
  folder: 'ARCHIE',
  extensions: [extension],
  problem: 'a MiSTer gives the Archie core no file from an MGL',
});

const WITHOUT_SLOT: Record<string, Omit<MbcSystem, 'id'>> = {
  'AMIGA.HDF': {
    system: 'Amiga',
    core: coreFor('Amiga'),
    extensions: ['.hdf'],
    problem: "an MGL reaches only the Amiga's floppy drives",
  },
  'ARCHIE.D1': archie('.vhd'),
  'ARCHIE.F0': archie('.img'),
  'ARCHIE.F1': archie('.img'),
};

/** A game that several IDs take is listed under the first of them here. */
export const IDS_BY_CLAIM = [
  ...new Set([
    'ARCADE',
    ...OTHER_IDS.keys(),
    ...MISTER_CORES.map(({ id }) => id.toUpperCase()),
    ...SECOND_SLOTS.keys(),
    ...Object.keys(WITHOUT_SLOT),
    'CUSTOM',
  ]),
];
export const MBC_IDS = IDS_BY_CLAIM.toSorted();

const slotOf = (mode: string, delay: number): MbcSystem['slot'] => ({
  type: mode[0] as Slot['type'],
  index: Number(mode.slice(1)),
  delay,
});

/** Tells whether the file has one of the system's extensions. */
export const takes = ({ extensions }: Pick<MbcSystem, 'extensions'>, file: string): boolean =>
  !!slotFor({ id: '', rbf: '', slots: [{ extensions, type: 'f', index: 0, delay: 0 }] }, file);

/** Converts a core's file to its name in an MGL: from the card's top, without `.rbf`. */
export const rbfOf = (file: string): string => file.replace(/^\/media\/fat\//, '').replace(/\.rbf$|_$/i, '');

function customSystem(environment: NodeJS.ProcessEnv): MbcSystem {
  const read = (name: string, usual: string): string => environment[`MBC_CUSTOM_${name}`] || usual;
  const core = read('CORE', '_Console/NES');
  const mode = read('MODE', 'f0');
  const delay = read('DELAY', '1');
  if (!/^[fs]\d{1,3}$/.test(mode)) throw new UserError(`MBC_CUSTOM_MODE is "${mode}". Use f or s and an index: f0.`);
  if (!/^\d{1,4}$/.test(delay)) throw new UserError(`MBC_CUSTOM_DELAY is "${delay}". Use a number of seconds.`);
  const folder = read('FOLDER', read('ROM_PATH', 'NES'));
  const extension = read('ROM_EXT', 'nes');
  if (!/^\.?[\w.?-]+$/.test(extension))
    throw new UserError(`MBC_CUSTOM_ROM_EXT is "${extension}". Use one extension, such as nes.`);
  const sequence = environment.MBC_CUSTOM_MODE ? '' : read('SEQUENCE', '');
  return {
    id: 'CUSTOM',
    system: systemByFolder(path.basename(folder))?.id,
    core: core === '!direct' ? undefined : { id: 'CUSTOM', rbf: rbfOf(core), slots: [] },
    folder,
    extensions: [extension.replace(/^\.?/, '.')],
    slot: slotOf(mode, Number(delay)),
    menu: sequence ? { sequence, link: read('LINK', '') || undefined } : undefined,
  };
}

export function mbcSystem(name: string, environment: NodeJS.ProcessEnv, file = ''): MbcSystem {
  const id = name.toUpperCase();
  if (id === 'CUSTOM') return customSystem(environment);
  if (id === 'ARCADE') return { id, system: 'Arcade', folder: '/media/fat/_Arcade', extensions: ['.mra'] };
  if (WITHOUT_SLOT[id]) return { id, ...WITHOUT_SLOT[id] };
  const [ours = name, extension, mode] = OTHER_IDS.get(id) ?? SECOND_SLOTS.get(id) ?? [];
  const row = systemById(ours);
  if (!row) throw new UserError(`Unknown system "${name}". Did you mean ${nearest(id, MBC_IDS)}?`);
  if (!row.misterCores?.length) return { id, system: row.id, extensions: row.extensions };
  const core = coreFor(ours, extension ? `.${extension}` : file);
  const extensions = extension ? [`.${extension}`] : core.slots.flatMap((slot) => slot.extensions);
  // An ID with a dot names a drive, whatever is put in it. Any other leaves the choice to the file.
  const isOtherKind = !id.includes('.') && !takes({ extensions }, file);
  const named = mode ? slotOf(mode, 1) : extension ? slotFor(core, `.${extension}`) : undefined;
  const slot = (isOtherKind ? (slotFor(core, file) ?? named) : (named ?? slotFor(core, file))) ?? core.slots[0];
  return { id, system: row.id, core, extensions, slot };
}

/** Finds the system of a core's file. Where systems share a core, the game's name decides. */
export function systemOfCore(coreFile: string, file: string): string {
  const name = `${path.basename(rbfOf(coreFile)).toLowerCase()}_`.replace(/^genesis_/, 'megadrive_');
  const cores = MISTER_CORES.filter(({ rbf }) => name.startsWith(`${path.basename(rbf).toLowerCase()}_`));
  const core = cores.find((one) => slotFor(one, file)) ?? cores.find((one) => !one.setname) ?? cores[0];
  if (!core) throw new UserError(`No system has the core ${coreFile}. Name one, with load_all_as or mgl_gen.`);
  return core.id;
}

export function mbcMgl({ id, core, slot, problem }: MbcSystem, file: string, coreFile?: string): Mgl {
  if (problem)
    throw new UserError(`${id} has no MGL slot: ${problem}. Use the core's menu, or CUSTOM with MBC_CUSTOM_SEQUENCE.`);
  if (!core) throw new UserError(`${id} has no core that an MGL could name. Load the file with load_core.`);
  return describeMgl(core, file, { slot, rbf: coreFile && rbfOf(coreFile) });
}
