/* Sending and receiving that takes more than one plain system call. */
#ifndef WSC_BASE_SOCKET_IO_H
#define WSC_BASE_SOCKET_IO_H

#include <stdbool.h>
#include <sys/uio.h>

struct iovec wsc_piece(const void *bytes, size_t size);

/* Sends the pieces and shortens them by what was sent, so the call can be repeated after EAGAIN.
 * False, with errno set, if some bytes are left. Never raises SIGPIPE. */
bool wsc_send_pieces(int socket, struct iovec *pieces, size_t count);

/* Receives a short message that was sent in one piece. False on a timeout. */
bool wsc_receive_within(int socket, void *bytes, size_t size, int milliseconds);

/* Pass a descriptor over a Unix socket. Receiving returns -1 once the socket is closed. */
bool wsc_send_descriptor(int socket, int descriptor);
int wsc_receive_descriptor(int socket);

#endif
