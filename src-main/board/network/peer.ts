import { BOARD_MAC } from './adapter.ts';
import { DEFAULT_ADDRESS, isHostAddress, neighbourOf, parseAddress } from './address.ts';
import { ANSWER_TIME, type Client, Connection, WEB_PORT } from './connection.ts';
import {
  ACK,
  BROADCAST,
  buildFrame,
  type Message,
  type Packet,
  parseFrame,
  RST,
  type Segment,
  span,
} from './packets.ts';

export const PEER_MAC = 0x02_00_00_5a_80_01;
export const MAX_WAITING = 64;
const ARP_INTERVAL = 1;
const FIRST_PORT = 49_152;
const PING_DATA = Buffer.from(Array.from({ length: 32 }, (_, at) => 0x40 + at));

export interface Pinger {
  answered(seconds: number): void;
  fail(reason: string): void;
}

/** The only other computer on the board's network. It routes nothing, and listens on no port. */
export class Peer {
  /** The board's time, in seconds. */
  now = 0;
  boardAddress: number;
  readonly #firstAddress: number;
  readonly #isAddressFixed: boolean;
  readonly #toWire: (frame: Uint8Array) => void;
  /** What ARP said. It is forgotten when the board stops answering, since another program may have been loaded. */
  #boardMac: number | undefined;
  #search: { since: number; askedAt: number } | undefined;
  /** One at a time, which is all that the smallest stack can bear, and no slower on one Z80. */
  #connection: Connection | undefined;
  #waiting: Client[] = [];
  readonly #pings = new Map<number, { pinger: Pinger; sentAt?: number }>();
  #serial = 0;
  #heardAt = 0;

  constructor(toWire: (frame: Uint8Array) => void, address?: string) {
    this.#toWire = toWire;
    this.#isAddressFixed = address !== undefined;
    this.boardAddress = this.#firstAddress = parseAddress(address ?? DEFAULT_ADDRESS);
  }

  connect(client: Client): void {
    this.#waiting = this.#waiting.filter((other) => !other.isGone);
    if (this.#waiting.length < MAX_WAITING) this.#waiting.push(client);
    else client.fail(`${MAX_WAITING} requests are waiting already`);
  }

  ping(pinger: Pinger): void {
    if (this.#pings.size < MAX_WAITING) this.#pings.set(++this.#serial >>> 0, { pinger });
    else pinger.fail(`${MAX_WAITING} pings are waiting already`);
  }

  advance(seconds: number): void {
    this.now += seconds;
    if (this.#connection?.isClosed === false) {
      this.#connection.advance(seconds, this.#waiting.length > 0);
      if (this.#connection.isClosed) this.#forgetIfSilent();
    }
    if (this.#connection?.isClosed) this.#connection = undefined;
    if (this.#waiting.length === 0 && this.#pings.size === 0) return;
    if (this.#boardMac === undefined) return this.#findBoard();
    this.#advancePings();
    if (!this.#connection) this.#connectNext();
  }

  receive(frame: Uint8Array): void {
    const packet = parseFrame(frame);
    if (!packet || (packet.toMac !== PEER_MAC && packet.toMac !== BROADCAST)) return;
    if (packet.kind === 'arp') this.#learn(packet);
    if (packet.to !== neighbourOf(this.boardAddress) || packet.from !== this.boardAddress) return;
    this.#heardAt = this.now;
    if (packet.kind === 'tcp') {
      this.#receiveSegment(packet);
    } else if (!packet.isReply) {
      this.#send({ ...packet, isReply: true }, packet.fromMac);
    } else if (packet.kind === 'echo' && PING_DATA.equals(packet.data)) {
      const ping = this.#pings.get(packet.id);
      if (ping?.sentAt === undefined) return;
      this.#pings.delete(packet.id);
      ping.pinger.answered(this.now - ping.sentAt);
    }
  }

  failAll(reason: string): void {
    if (this.#connection?.isClosed === false) this.#connection.abort(reason);
    for (const client of this.#waiting.splice(0)) client.fail(reason);
    for (const { pinger } of this.#pings.values()) pinger.fail(reason);
    this.#pings.clear();
    this.#search = undefined;
  }

  #learn({ from, fromMac }: Packet): void {
    if (!isHostAddress(from) || (this.#isAddressFixed && from !== this.boardAddress)) return;
    if (from !== this.boardAddress && this.#connection?.isClosed === false) {
      this.#connection.abort('the program changed its address');
    }
    this.boardAddress = from;
    this.#boardMac = fromMac;
    this.#search = undefined;
  }

  #forgetIfSilent(): void {
    if (this.now - this.#heardAt < ANSWER_TIME) return;
    this.#boardMac = undefined;
    this.boardAddress = this.#firstAddress;
  }

  #findBoard(): void {
    const search = (this.#search ??= { since: this.now, askedAt: -Infinity });
    if (this.now - search.since > ANSWER_TIME) {
      this.failAll(`no ARP reply came in ${ANSWER_TIME} seconds`);
    } else if (this.now - search.askedAt >= ARP_INTERVAL) {
      search.askedAt = this.now;
      this.#send({ kind: 'arp', isReply: false }, BROADCAST);
    }
  }

  #advancePings(): void {
    for (const [id, ping] of this.#pings) {
      if (ping.sentAt === undefined) {
        ping.sentAt = this.now;
        this.#send({ kind: 'echo', isReply: false, id, data: PING_DATA });
      } else if (this.now - ping.sentAt > ANSWER_TIME) {
        this.#pings.delete(id);
        ping.pinger.fail(`no echo came in ${ANSWER_TIME} seconds`);
        this.#forgetIfSilent();
      }
      // One at a time, so that a burst cannot overflow the adapter.
      if (this.#pings.has(id)) return;
    }
  }

  #connectNext(): void {
    const client = this.#waiting.shift();
    if (!client || client.isGone) return;
    const serial = ++this.#serial;
    const port = FIRST_PORT + (serial % (0x10000 - FIRST_PORT));
    // Far apart, so that a late segment fits no later connection, and yet the same in every run.
    const sequence = Math.imul(serial, 0x9e3779b1) >>> 0;
    this.#connection = new Connection(client, port, sequence, (segment) => this.#send(segment));
  }

  #receiveSegment(segment: Segment): void {
    const connection = this.#connection;
    if (connection?.isClosed === false && segment.toPort === connection.port && segment.fromPort === WEB_PORT) {
      return connection.receive(segment);
    }
    if (segment.flags & RST) return;
    const hasAck = (segment.flags & ACK) !== 0;
    this.#send({
      kind: 'tcp',
      fromPort: segment.toPort,
      toPort: segment.fromPort,
      sequence: hasAck ? segment.acknowledged : 0,
      acknowledged: hasAck ? 0 : (segment.sequence + span(segment)) >>> 0,
      flags: hasAck ? RST : RST | ACK,
      window: 0,
      data: new Uint8Array(0),
    });
  }

  #send(message: Message, toMac = this.#boardMac ?? BOARD_MAC): void {
    const to = this.boardAddress;
    this.#toWire(buildFrame({ ...message, fromMac: PEER_MAC, toMac, from: neighbourOf(to), to }));
  }
}
