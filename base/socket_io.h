/* Sending and receiving that takes more than one plain system call. */
#ifndef WSC_BASE_SOCKET_IO_H
#define WSC_BASE_SOCKET_IO_H

#include <stdbool.h>
#include <sys/uio.h>

struct iovec wsc_piece(const void *bytes, size_t size);

/* Sends the pieces and shortens them by what went, so that it can be called again after EAGAIN.
 * False, with errno set, if some bytes are left. Never raises SIGPIPE. */
bool wsc_send_pieces(int socket, struct iovec *pieces, size_t count);

/* For a few bytes that were sent at once. */
bool wsc_receive_within(int socket, void *bytes, size_t size, int milliseconds);

/* Over a Unix socket. The second returns -1 at its end. */
bool wsc_send_descriptor(int socket, int descriptor);
int wsc_receive_descriptor(int socket);

#endif
