// A very small TCP/IP stack: link.c has Ethernet, ARP, IP and ping, tcp.c one connection, and site.c the pages.

#ifndef NET_H
#define NET_H

#include "board.h"

// Numbers in a frame have their high byte first, and the Z80's have it last.
#define SWAP(word) ((uint16_t)((uint16_t)(word) << 8 | (uint16_t)(word) >> 8))

#define PROTOCOL_TCP 6
#define IP_HEADER 20
#define TCP_HEADER 20
// What is left of the 510 bytes that the chip can receive.
#define LONGEST_SEGMENT 456

typedef struct {
  uint8_t hardware_and_protocol[6];
  uint16_t operation;
  uint8_t from_mac[6], from[4], to_mac[6], to[4];
} Arp;

typedef struct {
  uint8_t type, code;
  uint16_t checksum;
} Icmp;

typedef struct {
  uint16_t from_port, to_port;
  uint8_t sequence[4], acknowledged[4], header_length, flags;
  uint16_t window, checksum, urgent;
  uint8_t data[LONGEST_SEGMENT + 2];
} Tcp;

typedef struct {
  uint8_t version_and_length, service;
  uint16_t length, id, fragment;
  uint8_t time_to_live, protocol;
  uint16_t checksum;
  uint8_t from[4], to[4];
  union {
    Icmp icmp;
    Tcp tcp;
  };
} Ip;

typedef struct {
  uint8_t to_mac[6], from_mac[6];
  uint16_t type;
  union {
    Arp arp;
    Ip ip;
  };
} Frame;

typedef struct {
  uint8_t mac[6], address[4];
} Computer;

// The one buffer, for what comes in and what goes out.
extern Frame frame;
extern Computer board, sender;
extern uint16_t frames_in, frames_out, pings, hits;

// Waits for the adapter, and tells the network our address.
void start_link(void);
// Deals with a frame, if one is waiting.
bool poll_link(void);
// 0 over bytes that hold their own checksum.
uint16_t checksum(const void *start, uint16_t length, uint16_t sum);
// Sends the `length` bytes after the IP header. This fills in a TCP checksum too.
void send_ip(const Computer *to, uint8_t protocol, uint16_t length);

void receive_tcp(uint16_t length);
void poll_tcp(void);

// Chooses the answer to a request that starts with this text, and returns its length.
uint16_t choose_answer(const char *request);
void copy_answer(uint8_t *to, uint16_t offset, uint16_t length);

#endif
