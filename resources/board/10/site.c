// The web site. An answer is a list of texts, so that the numbers in it need no copy of the page.

#include <string.h>

#include "net.h"

#define HEADERS(status, type) \
  "HTTP/1.0 " status "\r\nContent-Type: " type "\r\nCache-Control: no-store\r\nConnection: close\r\n\r\n"

static const char TOP[] =
    "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n"
    "<meta name=viewport content='width=device-width'>\n<title>Z80 web server</title>\n"
    "<link rel=stylesheet href=/style.css>\n<link rel=icon href=/chip.svg>\n"
    "<main>\n<img src=/chip.svg alt='' width=96 height=96>\n";

static const char STYLE[] =
    "html{height:100%;display:grid;place-items:center;color:#e8eaf0;font:18px/1.5 system-ui,sans-serif;"
    "background:radial-gradient(circle at 50% 0,#22304a,#0e1118 70%)}\n"
    "main{max-width:36em;padding:1em;text-align:center}\n"
    "h1{margin:.3em 0;font-size:2.4em;line-height:1.1}\n"
    "p,dt{color:#a4adbf}\n"
    "dl{display:flex;flex-wrap:wrap;gap:1em;margin:2em 0}\n"
    "dl div{flex:1;padding:1em;border:1px solid #2c3548;border-radius:12px;background:#171c28}\n"
    "dd{margin:0;color:#ffc54d;font:700 2.2em ui-monospace,monospace}\n"
    "a{display:inline-block;padding:.6em 1.6em;border-radius:2em;background:#ffc54d;color:#111;"
    "font-weight:600;text-decoration:none}\n";

static const char CHIP[] =
    "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 48 48'>"
    "<path d='M11 24h26' stroke='#a4adbf' stroke-width='44' stroke-dasharray='2 4'/>"
    "<path d='M24 11v26' stroke='#a4adbf' stroke-width='44' stroke-dasharray='2 4'/>"
    "<rect x='7' y='7' width='34' height='34' rx='4' fill='#ffc54d'/>"
    "<text x='24' y='28.5' text-anchor='middle' font-family='monospace' font-weight='700' font-size='13'>Z80</text>"
    "</svg>\n";

static char hits_text[6], in_text[6], out_text[6];

static const char *const HOME_PAGE[] = {
    HEADERS("200 OK", "text/html"),
    TOP,
    "<h1>Hello from a Z80</h1>\n"
    "<p>A processor of 1976 put this page together at 4 MHz, and sent it through a buffer of 512 bytes. "
    "Watch the board's screen as you load it again.</p>\n<dl>\n<div><dt>Hits<dd id=hits>",
    hits_text,
    "</div>\n<div><dt>Frames in<dd>",
    in_text,
    "</div>\n<div><dt>Frames out<dd>",
    out_text,
    "</div>\n</dl>\n<a href=/>Load it again</a>\n</main>\n</html>\n",
    NULL,
};
static const char *const STYLE_SHEET[] = {HEADERS("200 OK", "text/css"), STYLE, NULL};
static const char *const PICTURE[] = {HEADERS("200 OK", "image/svg+xml"), CHIP, NULL};
static const char *const NOT_FOUND[] = {
    HEADERS("404 Not Found", "text/html"),
    TOP,
    "<h1>No such page</h1>\n<p>The board has only one.</p>\n<a href=/>Go there</a>\n</main>\n</html>\n",
    NULL,
};
static const char *const NOT_GET[] = {HEADERS("501 Not Implemented", "text/plain"), "Only GET works here.\n", NULL};

uint16_t hits;
static const char *const *answer;

static void write_number(char *text, uint16_t number) {
  for (uint16_t rest = number; rest >= 10; rest /= 10) text++;
  text[1] = 0;
  do *text-- = '0' + number % 10;
  while (number /= 10);
}

static bool asks_for(const char *request, const char *path) {
  uint8_t length = strlen(path);
  request += 4;
  return !strncmp(request, path, length) && (request[length] == ' ' || request[length] == '?');
}

uint16_t choose_answer(const char *request) {
  if (strncmp(request, "GET ", 4)) answer = NOT_GET;
  else if (asks_for(request, "/") || asks_for(request, "/index.html")) answer = HOME_PAGE;
  else if (asks_for(request, "/style.css")) answer = STYLE_SHEET;
  else if (asks_for(request, "/chip.svg")) answer = PICTURE;
  else answer = NOT_FOUND;
  if (answer == HOME_PAGE) {
    write_number(hits_text, ++hits);
    write_number(in_text, frames_in);
    write_number(out_text, frames_out);
  }
  uint16_t length = 0;
  for (const char *const *text = answer; *text; text++) length += strlen(*text);
  return length;
}

void copy_answer(uint8_t *to, uint16_t offset, uint16_t length) {
  for (const char *const *text = answer; length; text++) {
    uint16_t size = strlen(*text);
    if (offset >= size) {
      offset -= size;
      continue;
    }
    size -= offset;
    if (size > length) size = length;
    memcpy(to, *text + offset, size);
    to += size;
    length -= size;
    offset = 0;
  }
}
