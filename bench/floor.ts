// The least that a sort must do: two threads that read each input, inflate it, sum it and write it, and nothing else.
import fs from 'node:fs';
import path from 'node:path';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import zlib from 'node:zlib';

/** The generated zips have no extra fields and no data descriptors, so their local headers can be walked. */
function* entriesOf(zip: Buffer): Generator<Buffer> {
  for (let at = 0; at + 30 < zip.length && zip.readUInt32LE(at) === 0x04034b50;) {
    const start = at + 30 + zip.readUInt16LE(at + 26);
    const size = zip.readUInt32LE(at + 22);
    at = start + zip.readUInt32LE(at + 18);
    if (at <= zip.length) yield zlib.inflateRawSync(zip.subarray(start, at), { chunkSize: size + 64 });
  }
}

if (isMainThread) {
  const [input, output] = process.argv.slice(2) as [string, string];
  const entries = fs.readdirSync(input, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const files = entries.map(({ parentPath, name }) => path.join(parentPath, name));
  const next = new Int32Array(new SharedArrayBuffer(4));
  for (const thread of ['a', 'b'])
    new Worker(import.meta.filename, { workerData: { files, next, folder: path.join(output, thread) } });
} else {
  const { files, next, folder } = workerData as { files: string[]; next: Int32Array; folder: string };
  fs.mkdirSync(folder, { recursive: true });
  for (let file: string | undefined; (file = files[Atomics.add(next, 0, 1)]);) {
    const bytes = fs.readFileSync(file);
    for (const rom of file.endsWith('.zip') ? entriesOf(bytes) : [bytes])
      fs.writeFileSync(path.join(folder, String(zlib.crc32(rom))), rom);
  }
}
