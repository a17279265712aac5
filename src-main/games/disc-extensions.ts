// The extensions of disc images, by what the files can be used for.

/** The files that a disc is started by: a sheet, or an image that is nothing but a disc. */
export const DISC_EXTENSIONS = ['.ccd', '.cdi', '.chd', '.cue', '.gdi', '.iso', '.mdf', '.toc'];

/** Images that hold a whole CD in one file, which a MiSTer mounts read-only. */
export const CD_IMAGE_EXTENSIONS = ['.iso', '.chd'];

/** The files that a PC's emulator mounts as a CD. */
export const PC_CD_EXTENSIONS = [...CD_IMAGE_EXTENSIONS, '.cue'];

/** Sheets, playlists and compressed images, whose own size is not that of their disc. */
export const INDIRECT_DISC_EXTENSIONS = ['.cue', '.gdi', '.m3u', '.chd', '.cso', '.zso', '.dax', '.gcz'];

/** Disc files that several consoles share, so that only a folder or a DAT tells whose they are. */
export const SHARED_DISC_EXTENSIONS = [...PC_CD_EXTENSIONS, '.img', '.pbp', '.rvz', '.wia'];
