import type { Driver, DriverHost } from '../../driver.ts';
import { ended } from '../timing.ts';
import { Lines, MAX_LINE_BYTES, parseScanLine } from './lines.ts';
import { type Port, portDriver } from './port.ts';

/** A simple serial device repeats its line for as long as the token stays. */
const REMOVED_AFTER_MS = 1000;
const UNFINISHED_AFTER_MS = 2000;

/** Gives `take` each line, until the port closes. */
async function readLines(port: Port, host: DriverHost, take: (line: string) => void): Promise<void> {
  const lines = new Lines();
  // Left in place, the start of one code would be joined to the next.
  const silence = setTimeout(() => {
    if (!lines.isMidLine) return;
    lines.drop();
    host.hint(
      `${port.path} sent text with no line end. Check the device's baud rate, and have it end each scan with Enter.`,
    );
  }, UNFINISHED_AFTER_MS);
  host.hint(undefined);
  port.onData = (bytes) => {
    silence.refresh();
    for (const line of lines.push(bytes)) {
      if (line === undefined) {
        host.hint(
          `${port.path} sent a line of over ${MAX_LINE_BYTES} bytes, which was ignored. Check the device's baud rate.`,
        );
      } else {
        host.hint(undefined);
        take(line);
      }
    }
  };
  await ended(port.signal);
  clearTimeout(silence);
}

export function simpleSerialDriver(path: string): Driver {
  return portDriver(path, 115_200, async (port, host) => {
    const reader = host.attach({ driver: 'simpleserial', path, name: `Serial reader on ${path}`, canWrite: false });
    let held: ReturnType<typeof parseScanLine>;
    const silence = setTimeout(() => {
      if (held?.removable) reader.remove();
      held = undefined;
    }, REMOVED_AFTER_MS);
    await readLines(port, host, (line) => {
      const scan = parseScanLine(line);
      if (!scan) return;
      silence.refresh();
      if (scan.uid !== held?.uid || scan.text !== held.text) reader.placeScan((held = scan));
    });
    clearTimeout(silence);
    reader.detach();
  });
}

export function barcodeDriver(path: string): Driver {
  return portDriver(path, 9600, async (port, host) => {
    const reader = host.attach({ driver: 'rs232barcode', path, name: `Barcode scanner on ${path}`, canWrite: false });
    await readLines(port, host, (line) => {
      const code = line.trim();
      // As the ID for a mapping to know, and as the text in case it is a script.
      if (code) reader.placeScan({ type: 'Barcode', uid: code, text: code, removable: false });
    });
    reader.detach();
  });
}
