import { MAX_FRAME_BYTES } from './adapter.ts';
import { ACK, ETHERNET_HEADER, FIN, PSH, RST, type Segment, span, SYN } from './packets.ts';

export const WEB_PORT = 80;
/** In seconds of the board's time, as are all the times here. */
export const ANSWER_TIME = 10;
const IDLE_TIME = 30;
const IDLE_TIME_WHILE_OTHERS_WAIT = 5;
/** A page that never ends must not shut everyone else out. */
const MAX_TURN_SECONDS = 60;
const FIRST_RETRY = 1;
/** Tiny stacks drop their answer when they see a FIN, so a client's is held back until the board has gone quiet. */
const QUIET_BEFORE_FIN = 2;
const MAX_SEGMENT_BYTES = MAX_FRAME_BYTES - ETHERNET_HEADER - 40;
const NOTHING = new Uint8Array(0);

/** Whoever talks to the board's web server. It hears one `end` or one `fail`, and nothing after that. */
export interface Client {
  /** It will have nothing more to send. */
  readonly hasEnded: boolean;
  /** It no longer wants the answer. */
  readonly isGone: boolean;
  /** How many more bytes it can be given now. */
  readonly room: number;
  /** Hands over the next bytes to send, which may be none. */
  take(most: number): Uint8Array;
  give(bytes: Uint8Array): void;
  end(): void;
  fail(reason: string): void;
}

/** The calling side of a TCP connection. It keeps one segment in flight, because the board has one buffer. */
export class Connection {
  readonly port: number;
  isClosed = false;
  readonly #client: Client;
  readonly #transmit: (segment: Segment) => void;
  #isOpen = false;
  #hasSentFin = false;
  #hasBoardEnded = false;
  /** The first of our sequence numbers that the board has not acknowledged. */
  #sequence: number;
  #expected = 0;
  #inFlight: { flags: number; data: Uint8Array } | undefined;
  #mss = MAX_SEGMENT_BYTES;
  #boardWindow = 0;
  #offeredWindow = 0;
  #retryDelay = FIRST_RETRY;
  #sinceSent = 0;
  #sinceAnswer = 0;
  #sinceProgress = 0;
  #othersWaited = 0;

  constructor(client: Client, port: number, sequence: number, transmit: (segment: Segment) => void) {
    this.#client = client;
    this.port = port;
    this.#sequence = sequence;
    this.#transmit = transmit;
    this.#launch(SYN, NOTHING);
  }

  advance(seconds: number, areOthersWaiting: boolean): void {
    this.#sinceSent += seconds;
    this.#sinceAnswer += seconds;
    this.#sinceProgress += seconds;
    this.#othersWaited = areOthersWaiting ? this.#othersWaited + seconds : 0;
    const idleTime = areOthersWaiting && this.#isOpen ? IDLE_TIME_WHILE_OTHERS_WAIT : IDLE_TIME;
    if (this.#client.isGone && !this.#hasBoardEnded) {
      this.abort('the client left');
    } else if (this.#inFlight && this.#sinceAnswer > ANSWER_TIME) {
      this.abort(`no answer came from port ${WEB_PORT} for ${ANSWER_TIME} seconds`);
    } else if (this.#sinceProgress > idleTime) {
      this.abort(`the connection stood still for ${idleTime} seconds`);
    } else if (this.#othersWaited > MAX_TURN_SECONDS) {
      this.abort(`the page kept other requests waiting for ${MAX_TURN_SECONDS} seconds`);
    } else if (this.#inFlight && this.#sinceSent >= this.#retryDelay) {
      this.#retryDelay *= 2;
      this.#sendInFlight();
    } else if (this.#isOpen && !this.#sendNext()) {
      const hasWindowOpened = this.#offeredWindow < MAX_SEGMENT_BYTES && this.#window() >= MAX_SEGMENT_BYTES;
      if (hasWindowOpened) this.#acknowledge();
    }
  }

  receive(segment: Segment): void {
    if (!this.#isOpen) return this.#receiveGreeting(segment);
    // How much of it we have had already. Below 0, something before it was lost.
    const repeated = (this.#expected - segment.sequence) | 0;
    if (segment.flags & RST) {
      // A stack that keeps no copy of what it sent resets from the start of its last segment.
      if (Math.abs(repeated) <= 0xffff) this.#close('the program reset the connection');
      return;
    }
    if (!(segment.flags & ACK)) return;
    if (segment.flags & SYN) return this.#acknowledge();
    if (!this.#takeAcknowledgement(segment)) return this.#acknowledge();
    if (repeated >= 0 && repeated <= segment.data.length && !this.#hasBoardEnded) this.#takeData(segment, repeated);
    if (!this.#sendNext() && (span(segment) > 0 || repeated > 0)) this.#acknowledge();
    if (this.#hasBoardEnded && this.#hasSentFin && !this.#inFlight) this.isClosed = true;
  }

  abort(reason: string): void {
    // The board takes a reset only at the number that it expects, and may or may not have had the last segment.
    if (this.#inFlight) this.#send(RST, NOTHING, this.#nextSequence());
    if (this.#isOpen) this.#send(RST, NOTHING, this.#sequence);
    this.#close(reason);
  }

  #receiveGreeting(segment: Segment): void {
    if (!(segment.flags & ACK) || segment.acknowledged !== this.#nextSequence()) return;
    if (segment.flags & RST) return this.#close(`nothing listens on port ${WEB_PORT}`);
    if (!(segment.flags & SYN)) return;
    this.#isOpen = true;
    this.#expected = (segment.sequence + 1) >>> 0;
    this.#mss = Math.min(segment.mss || MAX_SEGMENT_BYTES, MAX_SEGMENT_BYTES);
    this.#takeAcknowledgement(segment);
    this.#acknowledge();
    this.#sendNext();
  }

  /** False if it acknowledges what was never sent. */
  #takeAcknowledgement(segment: Segment): boolean {
    const count = (segment.acknowledged - this.#sequence) | 0;
    const sent = this.#inFlight;
    if (count > (sent ? span(sent) : 0)) return false;
    if (count < 0) return true;
    this.#boardWindow = segment.window;
    this.#sinceAnswer = 0;
    if (sent && count > 0) {
      this.#sequence = segment.acknowledged;
      this.#inFlight = count < span(sent) ? { flags: sent.flags, data: sent.data.subarray(count) } : undefined;
      this.#sinceProgress = 0;
    }
    return true;
  }

  #takeData(segment: Segment, repeated: number): void {
    const fresh = segment.data.subarray(repeated);
    const taken = fresh.subarray(0, this.#window());
    const isEnd = (segment.flags & FIN) !== 0 && taken.length === fresh.length;
    if (taken.length === 0 && !isEnd) return;
    this.#expected = (this.#expected + taken.length + Number(isEnd)) >>> 0;
    this.#sinceProgress = 0;
    this.#hasBoardEnded = isEnd;
    if (taken.length > 0) this.#client.give(taken);
    if (isEnd) this.#client.end();
  }

  /** True if there was something to send. */
  #sendNext(): boolean {
    if (this.#inFlight || this.#hasSentFin) return false;
    if (this.#hasBoardEnded || (this.#client.hasEnded && this.#sinceProgress >= QUIET_BEFORE_FIN)) {
      this.#hasSentFin = true;
      this.#launch(FIN | ACK, NOTHING);
      return true;
    }
    // A closed window is probed with one byte, in case the news of its opening was lost.
    const window = this.#boardWindow || (this.#sinceSent >= FIRST_RETRY ? 1 : 0);
    const data = this.#client.take(Math.min(this.#mss, window));
    if (data.length > 0) this.#launch(PSH | ACK, data);
    return data.length > 0;
  }

  #launch(flags: number, data: Uint8Array): void {
    this.#inFlight = { flags, data };
    this.#retryDelay = FIRST_RETRY;
    this.#sinceAnswer = 0;
    this.#sendInFlight();
  }

  #sendInFlight(): void {
    this.#sinceSent = 0;
    this.#send(this.#inFlight!.flags, this.#inFlight!.data, this.#sequence);
  }

  #acknowledge(): void {
    this.#send(ACK, NOTHING, this.#nextSequence());
  }

  #send(flags: number, data: Uint8Array, sequence: number): void {
    this.#offeredWindow = this.#window();
    this.#transmit({
      kind: 'tcp',
      fromPort: this.port,
      toPort: WEB_PORT,
      sequence,
      acknowledged: flags & ACK ? this.#expected : 0,
      flags,
      window: this.#offeredWindow,
      ...(flags & SYN ? { mss: MAX_SEGMENT_BYTES } : {}),
      data,
    });
  }

  #nextSequence(): number {
    return (this.#sequence + (this.#inFlight ? span(this.#inFlight) : 0)) >>> 0;
  }

  /** No more than the adapter can queue acknowledgements for. */
  #window(): number {
    return Math.max(0, Math.min(this.#client.room, 8 * MAX_SEGMENT_BYTES));
  }

  #close(reason: string): void {
    this.isClosed = true;
    if (!this.#hasBoardEnded) this.#client.fail(reason);
  }
}
