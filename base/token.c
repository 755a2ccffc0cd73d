#include "base/token.h"

#include <stdlib.h>

void wsc_random_token(char *text, size_t size) {
    static const char alphabet[] = "0123456789abcdefghjkmnpqrstvwxyz";
    arc4random_buf(text, size);
    for (size_t i = 0; i + 1 < size; i++) {
        text[i] = alphabet[(unsigned char)text[i] % 32];
    }
    text[size - 1] = '\0';
}
