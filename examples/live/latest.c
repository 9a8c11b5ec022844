/*
 * Prints a running recorder's latest readings. POSIX sockets, and no other library.
 *
 *     cc -o latest latest.c
 *     ./latest [HOST [PORT]]
 *
 * Set TC08_FEED_TOKEN if the feed needs a token.
 */
#define _POSIX_C_SOURCE 200809L
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

enum { TIME, NAME, UNIT, VALUE, STATE, SIMULATED, COLUMNS };
enum { CELL_SIZE = 512 };

static int connect_to(const char *host, const char *port) {
  const struct timeval patience = {.tv_sec = 30};
  struct addrinfo wanted = {.ai_socktype = SOCK_STREAM}, *found;
  int connection = -1;
  if (getaddrinfo(host, port, &wanted, &found) != 0) return -1;
  for (struct addrinfo *each = found; each && connection < 0; each = each->ai_next) {
    connection = socket(each->ai_family, each->ai_socktype, each->ai_protocol);
    if (connection >= 0 && connect(connection, each->ai_addr, each->ai_addrlen) != 0) {
      close(connection);
      connection = -1;
    }
  }
  freeaddrinfo(found);
  if (connection >= 0) setsockopt(connection, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  return connection;
}

/* Reads one CSV row, in which a quoted cell may hold commas and doubled quotes. Returns 0 at the end. */
static int read_row(FILE *in, char row[COLUMNS][CELL_SIZE]) {
  int column = 0, length = 0, quoted = 0, previous = 0;
  memset(row, 0, COLUMNS * CELL_SIZE);
  for (int c; (c = fgetc(in)) != EOF; previous = c) {
    if (c == '"') {
      quoted = !quoted;
      if (!quoted || previous != '"') continue;
    } else if (!quoted && c == '\n') {
      return 1;
    } else if (!quoted && (c == ',' || c == '\r')) {
      column++;
      length = 0;
      continue;
    }
    if (column < COLUMNS && length < CELL_SIZE - 1) row[column][length++] = (char)c;
  }
  return 0;
}

int main(int count, char **arguments) {
  const char *host = count > 1 ? arguments[1] : "127.0.0.1";
  const char *port = count > 2 ? arguments[2] : "8008";
  const char *token = getenv("TC08_FEED_TOKEN");
  char line[1024] = "", row[COLUMNS][CELL_SIZE];
  int status = 0;

  int connection = connect_to(host, port);
  FILE *in = connection < 0 ? NULL : fdopen(connection, "r");
  if (in) {
    dprintf(connection, "GET /api/latest.csv HTTP/1.0\r\nHost: %s:%s\r\n", host, port);
    if (token) dprintf(connection, "Authorization: Bearer %s\r\n", token);
    dprintf(connection, "\r\n");
  }
  if (!in || !fgets(line, sizeof line, in) || sscanf(line, "HTTP/%*s %d", &status) != 1) {
    fprintf(stderr, "No answer from %s:%s. Turn on the feed in Preferences, or with --serve.\n", host, port);
    return 1;
  }
  while (fgets(line, sizeof line, in) && strcmp(line, "\r\n") != 0) continue; /* The headers. */
  if (status != 200) {
    fprintf(stderr, "The recorder refused: %s", fgets(line, sizeof line, in) ? line : "\n");
    return 1;
  }

  read_row(in, row); /* The headings. */
  while (read_row(in, row)) {
    printf("%s %s: ", row[TIME][0] ? row[TIME] : "-", row[NAME]);
    /* An empty value is no reading, not zero. */
    if (row[VALUE][0]) printf("%.2f %s", strtod(row[VALUE], NULL), row[UNIT]);
    else printf("%s", row[STATE]);
    puts(strcmp(row[SIMULATED], "true") == 0 ? " (simulated)" : "");
  }
  fclose(in);
  return 0;
}
