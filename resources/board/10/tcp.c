// One connection at a time, with one segment in flight. A second caller is ignored, and will try again.

#include <string.h>

#include "net.h"

#define FIN 0x01
#define SYN 0x02
#define RST 0x04
#define PSH 0x08
#define ACK 0x10

#define WEB_PORT SWAP(80)
#define RETRY_TICKS 70
#define MOST_RETRIES 10
#define TCP frame.ip.tcp

static enum { LISTENING, GREETING, READING, ANSWERING, CLOSING } state;
static Computer caller;
static uint16_t caller_port, caller_mss, caller_window;
// The first of our sequence numbers that is not yet acknowledged, and the caller's next one.
static uint32_t sequence, expected;
static uint16_t in_flight, answered, answer_length, sent_at;
static uint8_t retries, request_length, line_ends;
static char request[24];

static uint32_t get_long(const uint8_t *from) {
  uint32_t number;
  uint8_t *bytes = (uint8_t *)&number + 4;
  for (uint8_t left = 4; left; left--) *--bytes = *from++;
  return number;
}

static void put_long(uint8_t *to, const uint32_t *number) {
  const uint8_t *bytes = (const uint8_t *)number + 4;
  for (uint8_t left = 4; left; left--) *to++ = *--bytes;
}

static void send_segment(uint8_t flags, uint16_t length) {
  TCP.from_port = WEB_PORT;
  TCP.to_port = caller_port;
  put_long(TCP.sequence, &sequence);
  put_long(TCP.acknowledged, &expected);
  TCP.header_length = (flags & SYN ? TCP_HEADER + length : TCP_HEADER) << 2;
  TCP.flags = flags | ACK;
  TCP.window = SWAP(LONGEST_SEGMENT);
  TCP.urgent = 0;
  send_ip(&caller, PROTOCOL_TCP, TCP_HEADER + length);
}

// Sends whatever is due in this state, for the first time or again.
static void send_due(void) {
  static const uint8_t MSS_OPTION[] = {2, 4, LONGEST_SEGMENT >> 8, LONGEST_SEGMENT & 0xff};
  sent_at = ticks;
  if (state == GREETING) {
    in_flight = 1;
    memcpy(TCP.data, MSS_OPTION, sizeof MSS_OPTION);
    send_segment(SYN, sizeof MSS_OPTION);
  } else if (state == ANSWERING) {
    if (!in_flight) {
      in_flight = answer_length - answered;
      if (in_flight > caller_mss) in_flight = caller_mss;
      // One byte probes a closed window.
      if (in_flight > caller_window) in_flight = caller_window ? caller_window : 1;
    }
    copy_answer(TCP.data, answered, in_flight);
    send_segment(PSH, in_flight);
  } else if (state == CLOSING) {
    in_flight = 1;
    send_segment(FIN, 0);
  } else {
    send_segment(0, 0);
  }
}

static void greet(uint8_t header) {
  memcpy(&caller, &sender, sizeof caller);
  caller_port = TCP.from_port;
  // Every common stack puts this option first.
  caller_mss = header > TCP_HEADER && TCP.data[0] == 2 ? TCP.data[2] << 8 | TCP.data[3] : 0;
  if (!caller_mss || caller_mss > LONGEST_SEGMENT) caller_mss = LONGEST_SEGMENT;
  expected = get_long(TCP.sequence) + 1;
  sequence += 0x10000 + ticks;
  answered = retries = request_length = line_ends = 0;
  state = GREETING;
  send_due();
}

// Keeps the start of the request, and waits for the empty line at its end.
static void read_request(const uint8_t *next, uint16_t length) {
  for (; length && line_ends < 2; length--) {
    char letter = *next++;
    if (request_length < sizeof request - 1) request[request_length++] = letter;
    if (letter == '\n') line_ends++;
    else if (letter != '\r') line_ends = 0;
  }
  if (line_ends < 2) return;
  request[request_length] = 0;
  answer_length = choose_answer(request);
  state = ANSWERING;
}

static void take_acknowledgement(void) {
  uint32_t count = get_long(TCP.acknowledged) - sequence;
  if (count > in_flight) return;
  caller_window = SWAP(TCP.window);
  retries = 0;
  if (!count) return;
  sequence += count;
  in_flight -= count;
  if (state == GREETING) state = READING;
  else if (state == CLOSING) state = LISTENING;
  else answered += count;
  // Apart from the addition, because sdcc 4.2 stores the result of `(a += b) == c` only when it is true.
  if (state == ANSWERING && answered == answer_length) state = CLOSING;
}

void receive_tcp(uint16_t length) {
  uint8_t header = TCP.header_length >> 4 << 2, flags = TCP.flags;
  if (header < TCP_HEADER || header > length || TCP.to_port != WEB_PORT) return;
  if (state == LISTENING) {
    if ((flags & (SYN | ACK | RST)) == SYN) greet(header);
    return;
  }
  if (TCP.from_port != caller_port || memcmp(sender.address, caller.address, 4)) return;
  length -= header;
  bool is_next = get_long(TCP.sequence) == expected;
  if (flags & RST) {
    if (is_next) state = LISTENING;
    return;
  }
  if (flags & ACK) take_acknowledgement();
  if (is_next && state != GREETING) {
    expected += length + (flags & FIN);
    if (state == READING) read_request((uint8_t *)&TCP + header, length);
    if (state == READING && flags & FIN) state = CLOSING;
  }
  if (state >= ANSWERING && !in_flight) send_due();
  else if (length || flags & FIN) send_segment(0, 0);
}

void poll_tcp(void) {
  if (state == LISTENING || ticks - sent_at < RETRY_TICKS) return;
  if (++retries <= MOST_RETRIES) {
    send_due();
  } else {
    send_segment(RST, 0);
    state = LISTENING;
  }
}
