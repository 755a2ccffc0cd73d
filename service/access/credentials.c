#include "service/access/credentials.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include <openssl/crypto.h>
#include <openssl/hmac.h>

#include "base/arena.h"

/* A password that has passed the slow hash is recognised again by a fast HMAC, under a key that
 * never leaves this process. */
typedef struct {
    bool is_set;
    unsigned char bytes[32];
} digest;

static struct {
    pthread_mutex_t lock;
    pthread_mutex_t hashing; /* one at a time, so that guessing takes one core at most */
    char path[PATH_MAX];
    struct stat seen;
    bool are_required;
    wsc_partners partners;
    digest *passed; /* one for each partner */
    unsigned char key[32];
} known = {.lock = PTHREAD_MUTEX_INITIALIZER, .hashing = PTHREAD_MUTEX_INITIALIZER};

/* The lock is held. A file that cannot be read admits nobody. */
static bool refresh(bool is_forced, wsc_fault *fault) {
    struct stat now = {0};
    const bool is_absent = !*known.path || (stat(known.path, &now) != 0 && errno == ENOENT);
    known.are_required |= !is_absent;
    if (!is_forced && now.st_ino == known.seen.st_ino && now.st_size == known.seen.st_size &&
        memcmp(&now.st_ctim, &known.seen.st_ctim, sizeof now.st_ctim) == 0) {
        return true;
    }
    if (is_absent && known.are_required) {
        fprintf(stderr, "wscd: there is no partners file \"%s\", so nobody is admitted\n",
                known.path);
    }
    free(known.partners.items);
    const bool read = wsc_partners_read(&known.partners, known.path, fault);
    known.seen = now;
    known.passed = wsc_reallocate(known.passed, known.partners.count + 1, sizeof *known.passed);
    memset(known.passed, 0, known.partners.count * sizeof *known.passed);
    return read;
}

static void lock_and_refresh(void) {
    wsc_fault fault = {0};
    pthread_mutex_lock(&known.lock);
    if (!refresh(false, &fault)) {
        fprintf(stderr, "wscd: %s; no partner is admitted until it is mended\n", fault.message);
    }
}

bool wsc_credentials_load(const wsc_config *config, wsc_fault *fault) {
    pthread_mutex_lock(&known.lock);
    if (!known.passed) {
        arc4random_buf(known.key, sizeof known.key);
    }
    wsc_partners_path(config, known.path);
    known.are_required |= *config->partners != '\0';
    const bool read = refresh(true, fault);
    pthread_mutex_unlock(&known.lock);
    return read;
}

bool wsc_credentials_are_required(void) {
    lock_and_refresh();
    const bool are_required = known.are_required;
    pthread_mutex_unlock(&known.lock);
    return are_required;
}

size_t wsc_credentials_count(void) {
    lock_and_refresh();
    const size_t count = known.partners.count;
    pthread_mutex_unlock(&known.lock);
    return count;
}

/* Copies the partner's hash, or leaves it empty. */
static bool has_passed(const char *name, const digest *given, char hash[WSC_HASH_SIZE]) {
    lock_and_refresh();
    const wsc_partner *partner = wsc_partners_find(&known.partners, name);
    const digest *passed = partner ? &known.passed[partner - known.partners.items] : NULL;
    const bool is_same =
        passed && passed->is_set && CRYPTO_memcmp(passed, given, sizeof *given) == 0;
    snprintf(hash, WSC_HASH_SIZE, "%s", partner ? partner->hash : "");
    pthread_mutex_unlock(&known.lock);
    return is_same;
}

static void remember(const char *name, const digest *given, const char *hash) {
    pthread_mutex_lock(&known.lock);
    const wsc_partner *partner = wsc_partners_find(&known.partners, name);
    if (partner && strcmp(partner->hash, hash) == 0) {
        known.passed[partner - known.partners.items] = *given;
    }
    pthread_mutex_unlock(&known.lock);
}

bool wsc_credentials_match(const char *name, const char *password) {
    digest given = {0};
    given.is_set = HMAC(EVP_sha256(), known.key, sizeof known.key, (const unsigned char *)password,
                        strlen(password), given.bytes, NULL) != NULL;
    char stored[WSC_HASH_SIZE];
    if (has_passed(name, &given, stored)) {
        return true;
    }
    pthread_mutex_lock(&known.hashing);
    char made[WSC_HASH_SIZE];
    /* An unknown name costs a hash too, so that the time does not tell which names exist. */
    const bool matches =
        has_passed(name, &given, stored) ||
        (wsc_hash_password(password, *stored ? stored : NULL, made) &&
         strlen(made) == strlen(stored) && CRYPTO_memcmp(made, stored, strlen(made)) == 0);
    if (matches) {
        remember(name, &given, stored);
    }
    pthread_mutex_unlock(&known.hashing);
    return matches;
}
