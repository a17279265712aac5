#include <string.h>

#include "net.h"

__sfr __at(0x00) ETHERNET_CONTROL;
__sfr __at(0x01) ETHERNET_LENGTH_HIGH;
__sfr __at(0x02) ETHERNET_LENGTH_LOW;
__sfr __at(0x03) ETHERNET_DATA;
__sfr __at(0x15) ETHERNET_MAC_0;
__sfr __at(0x14) ETHERNET_MAC_1;
__sfr __at(0x13) ETHERNET_MAC_2;
__sfr __at(0x12) ETHERNET_MAC_3;
__sfr __at(0x11) ETHERNET_MAC_4;
__sfr __at(0x10) ETHERNET_MAC_5;
// Read from ETHERNET_CONTROL.
#define HAS_FRAME 0x01
#define IS_SENDING 0x02
#define HAS_ADAPTER 0x80
// Written to it.
#define SEND 0x01
#define FREE 0x02

#define ETHERNET_HEADER 14
#define TYPE_IP SWAP(0x0800)
#define TYPE_ARP SWAP(0x0806)
#define ARP_REQUEST SWAP(1)
#define ARP_REPLY SWAP(2)
#define PROTOCOL_ICMP 1
#define ECHO_REPLY 0
#define ECHO_REQUEST 8

static const uint8_t ARP_FOR_IP[] = {0, 1, 8, 0, 6, 4};
static const uint8_t EVERYONE[] = {255, 255, 255, 255, 255, 255};

Frame frame;
Computer board = {{0}, {192, 168, 0, 2}};
Computer sender;
uint16_t frames_in, frames_out, pings;

// The sum comes out right in either byte order, so the words are added as the Z80 reads them.
uint16_t checksum(const void *start, uint16_t length, uint16_t sum) {
  const uint16_t *next = start;
  for (uint8_t words = length / 2; words; words--) {
    uint16_t word = *next++;
    sum += word;
    if (sum < word) sum++;
  }
  if (length & 1) {
    uint8_t last = *(const uint8_t *)next;
    sum += last;
    if (sum < last) sum++;
  }
  return ~sum;
}

// It covers the length and the protocol too, and the two addresses, which lie just before the segment.
static uint16_t tcp_checksum(uint16_t length) {
  uint16_t extra = length + PROTOCOL_TCP;
  return checksum(frame.ip.from, 8 + length, SWAP(extra));
}

static void send_frame(const uint8_t *to_mac, uint16_t type, uint16_t length) {
  const uint8_t *next = (uint8_t *)&frame;
  memcpy(frame.to_mac, to_mac, 6);
  memcpy(frame.from_mac, board.mac, 6);
  frame.type = type;
  length += ETHERNET_HEADER;
  while (ETHERNET_CONTROL & IS_SENDING) continue;
  ETHERNET_LENGTH_HIGH = length >> 8;
  ETHERNET_LENGTH_LOW = length;
  while (length--) ETHERNET_DATA = *next++;
  ETHERNET_CONTROL = SEND;
  frames_out++;
}

static void send_arp(const uint8_t *to_mac, const Computer *target, uint16_t operation) {
  memcpy(frame.arp.hardware_and_protocol, ARP_FOR_IP, sizeof ARP_FOR_IP);
  frame.arp.operation = operation;
  memcpy(frame.arp.from_mac, &board, sizeof board);
  memcpy(frame.arp.to_mac, target, sizeof board);
  send_frame(to_mac, TYPE_ARP, sizeof(Arp));
}

void send_ip(const Computer *to, uint8_t protocol, uint16_t length) {
  uint16_t whole = IP_HEADER + length;
  memset(&frame.ip, 0, IP_HEADER);
  frame.ip.version_and_length = 0x45;
  frame.ip.length = SWAP(whole);
  frame.ip.time_to_live = 64;
  frame.ip.protocol = protocol;
  memcpy(frame.ip.from, board.address, 4);
  memcpy(frame.ip.to, to->address, 4);
  frame.ip.checksum = checksum(&frame.ip, IP_HEADER, 0);
  if (protocol == PROTOCOL_TCP) {
    frame.ip.tcp.checksum = 0;
    frame.ip.tcp.checksum = tcp_checksum(length);
  }
  send_frame(to->mac, TYPE_IP, whole);
}

static void receive_arp(void) {
  if (frame.arp.operation != ARP_REQUEST || memcmp(frame.arp.to, board.address, 4)) return;
  memcpy(&sender, frame.arp.from_mac, sizeof sender);
  send_arp(sender.mac, &sender, ARP_REPLY);
}

static void receive_icmp(uint16_t length) {
  if (frame.ip.icmp.type != ECHO_REQUEST || checksum(&frame.ip.icmp, length, 0)) return;
  frame.ip.icmp.type = ECHO_REPLY;
  frame.ip.icmp.checksum = 0;
  frame.ip.icmp.checksum = checksum(&frame.ip.icmp, length, 0);
  send_ip(&sender, PROTOCOL_ICMP, length);
  pings++;
}

static void receive_ip(uint16_t room) {
  uint16_t length = SWAP(frame.ip.length);
  // Options and fragments are more than this stack can do.
  if (frame.ip.version_and_length != 0x45 || frame.ip.fragment & SWAP(0x3fff)) return;
  if (length > room || length < IP_HEADER + 8 || checksum(&frame.ip, IP_HEADER, 0)) return;
  if (memcmp(frame.ip.to, board.address, 4)) return;
  memcpy(sender.mac, frame.from_mac, 6);
  memcpy(sender.address, frame.ip.from, 4);
  length -= IP_HEADER;
  if (frame.ip.protocol == PROTOCOL_ICMP) receive_icmp(length);
  else if (frame.ip.protocol == PROTOCOL_TCP && !tcp_checksum(length)) receive_tcp(length);
}

void start_link(void) {
  while (!(ETHERNET_CONTROL & HAS_ADAPTER)) wait_for_tick();
  board.mac[0] = ETHERNET_MAC_0;
  board.mac[1] = ETHERNET_MAC_1;
  board.mac[2] = ETHERNET_MAC_2;
  board.mac[3] = ETHERNET_MAC_3;
  board.mac[4] = ETHERNET_MAC_4;
  board.mac[5] = ETHERNET_MAC_5;
  // Asking for one's own address is the way to announce it.
  send_arp(EVERYONE, &board, ARP_REQUEST);
}

bool poll_link(void) {
  if (!(ETHERNET_CONTROL & HAS_FRAME)) return false;
  uint8_t *next = (uint8_t *)&frame;
  uint16_t length = ETHERNET_LENGTH_HIGH << 8;
  length |= ETHERNET_LENGTH_LOW;
  for (uint16_t left = length; left; left--) *next++ = ETHERNET_DATA;
  ETHERNET_CONTROL = FREE;
  frames_in++;
  if (length < ETHERNET_HEADER + sizeof(Arp)) return true;
  if (frame.type == TYPE_ARP) receive_arp();
  else if (frame.type == TYPE_IP) receive_ip(length - ETHERNET_HEADER);
  return true;
}
