export { outsideAsar } from './archives/program.ts';
export { type FormatName, formatOf, FORMATS } from './archives/formats.ts';
export { OpenArchives } from './archives/open-archives.ts';
export { ChecksumCache, type Remembered } from './cache.ts';
export {
  checkedChunks,
  type Checksums,
  crcHex,
  digest,
  HASHES,
  type HashName,
  hashOf,
  joined,
  sumOfText,
} from './checksums.ts';
export type { Copy, Sum } from './compare.ts';
export type { Contents } from './contents.ts';
export { WorkerPool, type Progress } from './worker-pool.ts';
export { findFiles, type FoundFile, foundFile, globTest, isSystemClutter, pathTest } from './find.ts';
export { headerOf, HEADERS, mayHaveHeader } from './headers.ts';
export { signatureOf, TRIMMED_KINDS } from './signatures.ts';
export { parseChdHeader } from './archives/chd-header.ts';
export { type Depth, type Facts, USUAL_DEPTH } from './inspect.ts';
export { type Chunks, collect, fileChunks, flush, rename, roomOn, sameBytes, sleepSync } from './io.ts';
export { makeWhole, writeWhole } from './atomic-write.ts';
export { NotTar, readTar } from './archives/read-tar.ts';
export {
  canonical,
  expandHome,
  extensionOf,
  folderOf,
  folded,
  isSameFile,
  isSameInode,
  isWithin,
  nearestExisting,
  OWN_PREFIX,
  splitExtension,
} from './paths.ts';
export { type Content, linkText, sourcesOf, workFor } from './produce.ts';
export { type Scan, scanFiles, type ScannedFile, type ScanContext } from './scan.ts';
export type { PatchInfo } from './patching.ts';
export { isAltered, isWholeFile, NOTHING, type Place, readChecked, type Source } from './source.ts';
export { hasStamp, occupantOf, type Stamp, stampOf, statOf } from './stamp.ts';
export { decodeText, readText, TextReader } from './text.ts';
export { cueOfChd, layoutOf, trackEntry } from './archives/chd-sheets.ts';
export { isSheet, sheetFiles, sheetLine } from './sheets.ts';
export { isTable, readToml } from './toml.ts';
export { download, downloadInto, fetchFailure, fileNameOf, followRedirects, isUrl, NotOnServer } from './download.ts';
export { fingerprint, watchFolders } from './watch.ts';
