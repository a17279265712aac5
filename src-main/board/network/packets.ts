// Ethernet frames that carry ARP (RFC 826), or IPv4 (RFC 791) with ICMP echo (RFC 792) or TCP (RFC 9293).

export const FIN = 0x01;
export const SYN = 0x02;
export const RST = 0x04;
export const PSH = 0x08;
export const ACK = 0x10;

/** A MAC address is a 48-bit number, and an IP address a 32-bit one. */
export const BROADCAST = 0xffff_ffff_ffff;
export const ARP_TYPE = 0x0806;
export const ETHERNET_HEADER = 14;

const IP_TYPE = 0x0800;
const ICMP = 1;
const TCP = 6;
const MIN_FRAME_BYTES = 60;
/** For Ethernet and IPv4, with addresses of 6 and 4 bytes. */
const ARP_START = Buffer.of(0, 1, 8, 0, 6, 4);

export interface Route {
  fromMac: number;
  toMac: number;
  from: number;
  to: number;
}

export interface Arp {
  kind: 'arp';
  isReply: boolean;
}

export interface Echo {
  kind: 'echo';
  isReply: boolean;
  /** The identifier and the sequence number, together. */
  id: number;
  data: Uint8Array;
}

export interface Segment {
  kind: 'tcp';
  fromPort: number;
  toPort: number;
  sequence: number;
  acknowledged: number;
  flags: number;
  window: number;
  mss?: number;
  data: Uint8Array;
}

export type Message = Arp | Echo | Segment;
export type Packet = Route & Message;

/** The Internet checksum (RFC 1071). It is 0 over bytes that hold their own. */
export function checksum(bytes: Uint8Array, start = 0): number {
  let sum = start;
  for (let at = 0; at < bytes.length; at += 2) sum += (bytes[at]! << 8) | (bytes[at + 1] ?? 0);
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  return sum ^ 0xffff;
}

function pseudoHeader({ from, to }: Route, length: number): number {
  return (from >>> 16) + (from & 0xffff) + (to >>> 16) + (to & 0xffff) + TCP + length;
}

/** Undefined for a frame that is damaged, a fragment, or of another protocol. */
export function parseFrame(bytes: Uint8Array): Packet | undefined {
  if (bytes.length < ETHERNET_HEADER + 28) return undefined;
  const frame = Buffer.from(bytes);
  const macs = { toMac: frame.readUIntBE(0, 6), fromMac: frame.readUIntBE(6, 6) };
  const type = frame.readUInt16BE(12);
  const body = frame.subarray(ETHERNET_HEADER);
  if (type === ARP_TYPE) {
    const operation = body.readUInt16BE(6);
    if (!ARP_START.equals(body.subarray(0, 6)) || (operation !== 1 && operation !== 2)) return undefined;
    return { ...macs, from: body.readUInt32BE(14), to: body.readUInt32BE(24), kind: 'arp', isReply: operation === 2 };
  }
  if (type !== IP_TYPE || body[0]! >> 4 !== 4) return undefined;
  const header = (body[0]! & 15) * 4;
  const length = body.readUInt16BE(2);
  if (header < 20 || length < header || length > body.length) return undefined;
  if (body.readUInt16BE(6) & 0x3fff || checksum(body.subarray(0, header))) return undefined;
  const route = { ...macs, from: body.readUInt32BE(12), to: body.readUInt32BE(16) };
  const payload = body.subarray(header, length);
  const message = body[9] === ICMP ? parseEcho(payload) : body[9] === TCP ? parseSegment(payload, route) : undefined;
  return message && { ...route, ...message };
}

function parseEcho(bytes: Buffer): Echo | undefined {
  if (bytes.length < 8 || (bytes[0] !== 0 && bytes[0] !== 8) || bytes[1] !== 0 || checksum(bytes)) return undefined;
  return { kind: 'echo', isReply: bytes[0] === 0, id: bytes.readUInt32BE(4), data: bytes.subarray(8) };
}

function parseSegment(bytes: Buffer, route: Route): Segment | undefined {
  if (bytes.length < 20 || checksum(bytes, pseudoHeader(route, bytes.length))) return undefined;
  const header = (bytes[12]! >> 4) * 4;
  if (header < 20 || header > bytes.length) return undefined;
  const segment: Segment = {
    kind: 'tcp',
    fromPort: bytes.readUInt16BE(0),
    toPort: bytes.readUInt16BE(2),
    sequence: bytes.readUInt32BE(4),
    acknowledged: bytes.readUInt32BE(8),
    flags: bytes[13]!,
    window: bytes.readUInt16BE(14),
    data: bytes.subarray(header),
  };
  // Option 0 ends the list, 1 pads it, and every other gives its own length.
  for (let at = 20; at < header && bytes[at] !== 0;) {
    const isPadding = bytes[at] === 1;
    const length = isPadding ? 1 : (bytes[at + 1] ?? 0);
    if ((!isPadding && length < 2) || at + length > header) return undefined;
    if (bytes[at] === 2 && length === 4) segment.mss = bytes.readUInt16BE(at + 2);
    at += length;
  }
  return segment;
}

export function buildFrame(packet: Packet): Uint8Array {
  const body = packet.kind === 'arp' ? buildArp(packet) : buildDatagram(packet);
  const frame = Buffer.alloc(Math.max(MIN_FRAME_BYTES, ETHERNET_HEADER + body.length));
  frame.writeUIntBE(packet.toMac, 0, 6);
  frame.writeUIntBE(packet.fromMac, 6, 6);
  frame.writeUInt16BE(packet.kind === 'arp' ? ARP_TYPE : IP_TYPE, 12);
  frame.set(body, ETHERNET_HEADER);
  return frame;
}

function buildArp(arp: Route & Arp): Buffer {
  const bytes = Buffer.alloc(28);
  bytes.set(ARP_START);
  bytes[7] = arp.isReply ? 2 : 1;
  bytes.writeUIntBE(arp.fromMac, 8, 6);
  bytes.writeUInt32BE(arp.from, 14);
  if (arp.isReply) bytes.writeUIntBE(arp.toMac, 18, 6);
  bytes.writeUInt32BE(arp.to, 24);
  return bytes;
}

function buildDatagram(packet: Route & (Echo | Segment)): Buffer {
  const payload = packet.kind === 'echo' ? buildEcho(packet) : buildSegment(packet);
  const header = Buffer.alloc(20);
  header[0] = 0x45;
  header.writeUInt16BE(header.length + payload.length, 2);
  header[6] = 0x40; // Don't fragment.
  header[8] = 64;
  header[9] = packet.kind === 'echo' ? ICMP : TCP;
  header.writeUInt32BE(packet.from, 12);
  header.writeUInt32BE(packet.to, 16);
  header.writeUInt16BE(checksum(header), 10);
  return Buffer.concat([header, payload]);
}

function buildEcho(echo: Echo): Buffer {
  const bytes = Buffer.alloc(8 + echo.data.length);
  bytes[0] = echo.isReply ? 0 : 8;
  bytes.writeUInt32BE(echo.id, 4);
  bytes.set(echo.data, 8);
  bytes.writeUInt16BE(checksum(bytes), 2);
  return bytes;
}

function buildSegment(segment: Route & Segment): Buffer {
  const header = segment.mss === undefined ? 20 : 24;
  const bytes = Buffer.alloc(header + segment.data.length);
  bytes.writeUInt16BE(segment.fromPort, 0);
  bytes.writeUInt16BE(segment.toPort, 2);
  bytes.writeUInt32BE(segment.sequence, 4);
  bytes.writeUInt32BE(segment.acknowledged, 8);
  bytes[12] = header << 2;
  bytes[13] = segment.flags;
  bytes.writeUInt16BE(segment.window, 14);
  if (segment.mss !== undefined) bytes.set([2, 4, segment.mss >> 8, segment.mss & 0xff], 20);
  bytes.set(segment.data, header);
  bytes.writeUInt16BE(checksum(bytes, pseudoHeader(segment, bytes.length)), 16);
  return bytes;
}

/** How many sequence numbers a segment takes up. */
export function span({ flags, data }: Pick<Segment, 'flags' | 'data'>): number {
  return data.length + (flags & SYN ? 1 : 0) + (flags & FIN ? 1 : 0);
}
