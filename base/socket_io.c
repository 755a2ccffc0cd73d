#include "base/socket_io.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>

struct iovec wsc_piece(const void *bytes, size_t size) {
    return (struct iovec){(void *)bytes, size};
}

bool wsc_send_pieces(int socket, struct iovec *pieces, size_t count) {
    size_t sent = 0;
    for (;;) {
        for (; count > 0 && sent >= pieces->iov_len; pieces++, count--) {
            sent -= pieces->iov_len;
            pieces->iov_len = 0;
        }
        if (count == 0) {
            return true;
        }
        *pieces = wsc_piece((char *)pieces->iov_base + sent, pieces->iov_len - sent);
        const struct msghdr message = {.msg_iov = pieces, .msg_iovlen = count};
        const ssize_t result = sendmsg(socket, &message, MSG_NOSIGNAL);
        if (result < 0 && errno != EINTR) {
            return false;
        }
        sent = result < 0 ? 0 : (size_t)result;
    }
}

bool wsc_receive_within(int socket, void *bytes, size_t size, int milliseconds) {
    struct pollfd state = {.fd = socket, .events = POLLIN};
    return poll(&state, 1, milliseconds) == 1 && recv(socket, bytes, size, 0) == (ssize_t)size;
}

typedef struct {
    char byte;
    struct iovec piece;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
} descriptor_message;

static struct msghdr message_of(descriptor_message *storage) {
    *storage = (descriptor_message){.piece = {&storage->byte, 1}};
    return (struct msghdr){.msg_iov = &storage->piece,
                           .msg_iovlen = 1,
                           .msg_control = storage->control,
                           .msg_controllen = sizeof storage->control};
}

bool wsc_send_descriptor(int socket, int descriptor) {
    descriptor_message storage;
    const struct msghdr message = message_of(&storage);
    struct cmsghdr *head = CMSG_FIRSTHDR(&message);
    *head = (struct cmsghdr){
        .cmsg_len = CMSG_LEN(sizeof descriptor), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
    memcpy(CMSG_DATA(head), &descriptor, sizeof descriptor);
    return sendmsg(socket, &message, MSG_NOSIGNAL) == 1;
}

int wsc_receive_descriptor(int socket) {
    descriptor_message storage;
    struct msghdr message = message_of(&storage);
    int descriptor = -1;
    const struct cmsghdr *head = recvmsg(socket, &message, 0) == 1 ? CMSG_FIRSTHDR(&message) : NULL;
    if (head) {
        memcpy(&descriptor, CMSG_DATA(head), sizeof descriptor);
    }
    return descriptor;
}
