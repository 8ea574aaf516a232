/* The preview's HTTP server, on 127.0.0.1 alone and on the caller's thread. A request reaches the caller only
 * if its path starts with /TOKEN/ and its Host and Origin are the server's own. It then waits for as long as
 * the caller likes. libmicrohttpd is loaded only when a server starts. */
#ifndef ORRERY_IO_HTTP_H
#define ORRERY_IO_HTTP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct HttpServer HttpServer;

/* Its strings last until it is answered. */
typedef struct {
  int64_t id;
  const char *method;
  const char *target; /* what follows /TOKEN/, with the query, not decoded */
  const char *body;
  size_t body_size;
} HttpRequest;

/* Port 0 takes a free one. */
HttpServer *http_open(int port, const char *token, size_t most_body_bytes);
void http_close(HttpServer *server);
int http_port(const HttpServer *server);

/* Serves until something happens, `seconds` pass or the descriptor `other`, if not -1, can be read. */
void http_wait(HttpServer *server, int other, double seconds);
/* The oldest whole request that has not been given out; false if there is none. */
bool http_next(HttpServer *server, HttpRequest *request);
/* Does nothing if the request has been answered. */
void http_answer(HttpServer *server, int64_t id, int status, const char *type, const char *body, size_t size);

#endif
