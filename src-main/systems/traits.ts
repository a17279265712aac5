/** What sets a few systems apart. Code outside this folder asks for a trait, and never compares a system's ID. */
export interface SystemTraits {
  /** Its games are zipped sets of chips, which emulators find by the zip's name. */
  hasSets?: true;
  /** Its sets are as MAME keeps them: titled by a DAT's description, with parents, BIOS and CHD folders beside them. */
  hasMameLayout?: true;
  /** A set may also be an unzipped folder, which its MiSTer core loads as it is. */
  setsMayBeFolders?: true;
  /** A game is a folder of programs, so an archive holds one game. */
  hasProgramFolders?: true;
  /** A hard disk's image is started together with the CD beside it. */
  mountsCdWithHardDisk?: true;
  /** AmigaVision's `listings/games.txt` and `demos.txt` name its games. */
  hasGameListings?: true;
  /** Its ISOs are DVDs, however small. */
  hasDvds?: true;
  /** Its emulators do not read CHD. */
  lacksChdSupport?: true;
  /** Its programs run on the emulated board. */
  runsOnBoard?: true;
  /** In its folder only these are its games, because sources and a card's files lie among them. */
  onlyExtensions?: readonly string[];
  /** These are its games in its folder, although elsewhere they are not games. */
  extraExtensions?: readonly string[];
  /** A folder with one of these extensions is one of its games. */
  folderExtensions?: readonly string[];
  /** A file in its folder is its game, even if the extension is another console's. */
  claimsOtherExtensions?: true;
  /** The systems whose games it plays too, the closest first. */
  playsGamesOf?: readonly string[];
  /** How a MiSTer starts its games, if not from an MGL: by an `.mra` file, or by a path in the CD32's settings. */
  misterStartsBy?: 'mra' | 'cd32Settings';
  /** Its MiSTer core writes to disks that an MGL loads as files, and not only to mounted ones. */
  misterWritesToDisks?: true;
}
