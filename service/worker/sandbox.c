#include "service/worker/sandbox.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <iconv.h>
#include <limits.h>
#include <linux/capability.h>
#include <linux/filter.h>
#include <linux/landlock.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <seccomp.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "service/pool/protocol.h"

enum {
    NOBODY = 65534,
    MOST_DESCRIPTORS = 32,
    MOST_INSTRUCTIONS = 64
};

static bool lower(int resource, rlim_t most) {
    return setrlimit(resource, &(struct rlimit){most, most}) == 0;
}

static void raise_oom_score(void) {
    FILE *score = fopen("/proc/self/oom_score_adj", "we");
    if (score) {
        fputs("1000", score);
        fclose(score);
    }
}

static bool drop_privileges(void) {
    const bool is_plain =
        geteuid() != 0 || (setgroups(0, NULL) == 0 && setgid(NOBODY) == 0 && setuid(NOBODY) == 0);
    struct __user_cap_header_struct header = {_LINUX_CAPABILITY_VERSION_3, 0};
    struct __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = {0};
    /* Not dumpable: no core file, and no other process of its user can read its memory. */
    return syscall(SYS_capset, &header, none) == 0 && prctl(PR_SET_DUMPABLE, 0) == 0 &&
           prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && is_plain;
}

/* The C library loads a module for a code page when it is first used. This has it load one, and
 * finds where from. */
static void find_code_pages(char folder[PATH_MAX]) {
    iconv_t converter = iconv_open("UTF-8", "CP1252");
    FILE *maps = fopen("/proc/self/maps", "re");
    char line[PATH_MAX];
    *folder = '\0';
    while (maps && fgets(line, sizeof line, maps)) {
        const char *path = strchr(line, '/');
        const char *name = strstr(line, "/CP1252.so");
        if (name) {
            snprintf(folder, PATH_MAX, "%.*s", (int)(name - path), path);
        }
    }
    if (maps) {
        fclose(maps);
    }
    if ((intptr_t)converter != -1) {
        iconv_close(converter);
    }
}

static bool hide_files(const char *readable) {
    /* Every right of Landlock's first version. Later ones govern calls that the filter refuses. */
    const struct landlock_ruleset_attr handled = {(LANDLOCK_ACCESS_FS_MAKE_SYM << 1U) - 1};
    const int rules = (int)syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0);
    if (rules < 0) {
        return false;
    }
    const struct landlock_path_beneath_attr folder = {LANDLOCK_ACCESS_FS_READ_FILE,
                                                      open(readable, O_PATH | O_CLOEXEC)};
    if (folder.parent_fd >= 0) {
        syscall(SYS_landlock_add_rule, rules, LANDLOCK_RULE_PATH_BENEATH, &folder, 0);
        close(folder.parent_fd);
    }
    const bool is_hidden = syscall(SYS_landlock_restrict_self, rules, 0) == 0;
    close(rules);
    return is_hidden;
}

static const char *const harmless_calls[] = {
    "read",           "readv",           "pread64",      "write",
    "writev",         "lseek",           "close",        "dup2",
    "dup3",           "fstat",           "newfstatat",   "access",
    "faccessat",      "memfd_create",    "recvfrom",     "recvmsg",
    "sendto",         "sendmsg",         "mmap",         "munmap",
    "mremap",         "mprotect",        "madvise",      "brk",
    "futex",          "set_robust_list", "rseq",         "sched_getaffinity",
    "sched_yield",    "getpid",          "gettid",       "rt_sigaction",
    "rt_sigprocmask", "rt_sigreturn",    "sigaltstack",  "restart_syscall",
    "clock_gettime",  "clock_nanosleep", "gettimeofday", "time",
    "times",          "getrusage",       "getrandom",    "seccomp",
    "exit",           "exit_group"};

static bool allow_if(scmp_filter_ctx filter, int call, unsigned argument, uint64_t mask,
                     uint64_t value) {
    const struct scmp_arg_cmp condition = {argument, SCMP_CMP_MASKED_EQ, mask, value};
    return seccomp_rule_add_array(filter, SCMP_ACT_ALLOW, call, 1, &condition) == 0;
}

/* What is not listed fails, so that a library which merely tries something can go on. */
static bool filter_calls(void) {
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ERRNO(EPERM));
    bool ok = filter != NULL;
    for (size_t i = 0; ok && i < sizeof harmless_calls / sizeof *harmless_calls; i++) {
        ok = seccomp_rule_add(filter, SCMP_ACT_ALLOW,
                              seccomp_syscall_resolve_name(harmless_calls[i]), 0) == 0;
    }
    ok = ok &&
         allow_if(filter, SCMP_SYS(openat), 2, O_ACCMODE | O_CREAT | O_TRUNC | O_PATH, O_RDONLY) &&
         allow_if(filter, SCMP_SYS(prlimit64), 0, UINT32_MAX, 0) &&
         allow_if(filter, SCMP_SYS(prctl), 0, UINT32_MAX, PR_SET_NAME) &&
         allow_if(filter, SCMP_SYS(prctl), 0, UINT32_MAX, PR_SET_PDEATHSIG) &&
         allow_if(filter, SCMP_SYS(clone), 0, UINT32_MAX, WSC_WORKER_CLONE_FLAGS) &&
         allow_if(filter, SCMP_SYS(clone), 0, CLONE_THREAD, CLONE_THREAD) &&
         /* A filter cannot read clone3's flags. On ENOSYS the C library falls back to clone. */
         seccomp_rule_add(filter, SCMP_ACT_ERRNO(ENOSYS), SCMP_SYS(clone3), 0) == 0 &&
         seccomp_load(filter) == 0;
    seccomp_release(filter);
    return ok;
}

/* Compiled once, because every worker loads it. */
static struct sock_filter instructions[MOST_INSTRUCTIONS];
static struct sock_fprog worker_filter = {0, instructions};

static bool compile_worker_filter(void) {
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ALLOW);
    const struct scmp_arg_cmp is_process = {0, SCMP_CMP_MASKED_EQ, CLONE_THREAD, 0};
    const int file = memfd_create("filter", 0);
    const bool ok = filter &&
                    seccomp_rule_add_array(filter, SCMP_ACT_ERRNO(EPERM), SCMP_SYS(clone), 1,
                                           &is_process) == 0 &&
                    seccomp_rule_add(filter, SCMP_ACT_ERRNO(EPERM), SCMP_SYS(prctl), 0) == 0 &&
                    seccomp_export_bpf(filter, file) == 0;
    const ssize_t size = ok ? pread(file, instructions, sizeof instructions, 0) : -1;
    worker_filter.len = size > 0 ? (unsigned short)((size_t)size / sizeof *instructions) : 0;
    close(file);
    seccomp_release(filter);
    return worker_filter.len > 0;
}

static uint32_t guards;

uint32_t wsc_enter_sandbox(void) {
    char code_pages[PATH_MAX];
    find_code_pages(code_pages);
    raise_oom_score();
    const bool is_limited =
        chdir("/") == 0 && lower(RLIMIT_CORE, 0) && lower(RLIMIT_NOFILE, MOST_DESCRIPTORS);
    guards = is_limited ? WSC_GUARD_RLIMITS : 0;
    guards |= drop_privileges() ? WSC_GUARD_UNPRIVILEGED : 0;
    guards |= hide_files(code_pages) ? WSC_GUARD_LANDLOCK : 0;
    guards |= compile_worker_filter() && filter_calls() ? WSC_GUARD_SECCOMP : 0;
    return guards;
}

bool wsc_tighten_sandbox(void) {
    return !(guards & WSC_GUARD_SECCOMP) ||
           syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, 0, &worker_filter) == 0;
}

/* Growing blocks reserve far more than they touch, and so does ASan. */
void wsc_cap_address_space(uint64_t memory_limit) {
    (void)memory_limit;
#ifndef __SANITIZE_ADDRESS__
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0) {
        const rlim_t wanted = 3 * memory_limit + (2ULL << 30U);
        limit.rlim_cur = wanted < limit.rlim_max ? wanted : limit.rlim_max;
        setrlimit(RLIMIT_AS, &limit);
    }
#endif
}
