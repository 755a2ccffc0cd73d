#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "service/state/config.h"
#include "tests/unit/cases.h"

static wsc_config config;
static wsc_fault fault;

/* Either may be NULL. */
static bool load(const char *file_text, const char *flag) {
    const int file = memfd_create("config", 0);
    REQUIRE(file >= 0);
    dprintf(file, "%s", file_text ? file_text : "");
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    const char *const arguments[] = {flag, "--config", path};
    fault = (wsc_fault){0};
    const bool loaded = wsc_config_load(&config, flag ? 3 : 2, arguments + (flag ? 0 : 1), &fault);
    close(file);
    return loaded;
}

static void has_defaults(void) {
    REQUIRE(load(NULL, NULL));
    CU_ASSERT_STRING_EQUAL(config.listen, "127.0.0.1:8080");
    CU_ASSERT_STRING_EQUAL(config.data, "");
    CU_ASSERT_EQUAL(config.limits.nesting, 64);
    CU_ASSERT_EQUAL(config.time_limit, 300000);
    CU_ASSERT_EQUAL(config.request_size, 2147483648);
}

static void reads_units_comments_and_windows_text(void) {
    REQUIRE(load("\xEF\xBB\xBF# limits\r\n\r\n  time_limit=90 # seconds\r\nio_timeout = 250ms\n"
                 "memory_limit = 3G\nresponse_buffer = 100\ndata = /srv/my parts#1",
                 NULL));
    CU_ASSERT_EQUAL(config.time_limit, 90000);
    CU_ASSERT_EQUAL(config.io_timeout, 250);
    CU_ASSERT_EQUAL(config.memory_limit, 3221225472);
    CU_ASSERT_EQUAL(config.response_buffer, 100);
    CU_ASSERT_STRING_EQUAL(config.data, "/srv/my parts#1");
}

static void a_flag_wins_over_a_file_named_after_it(void) {
    REQUIRE(load("time_limit = 1h\nworkers = 7", "--time-limit=2m"));
    CU_ASSERT_EQUAL(config.time_limit, 120000);
    CU_ASSERT_EQUAL(config.workers, 7);
}

static void names_the_line_of_a_mistake(void) {
    static const char *const mistakes[] = {
        "\nworkers = 0", "\nworkers = -1",     "\nworkers = 2K",
        "\nworkers =",   "\nworkers",          "\nworker = 2",
        "\ndata =",      "\ntime_limit = 1.5", "\nmemory_limit = 99999999999999999999G"};
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++) {
        CU_ASSERT_FALSE(load(mistakes[i], NULL));
        CU_ASSERT_PTR_NOT_NULL(strstr(fault.message, ":2: "));
    }
}

static void refuses_stray_arguments(void) {
    static const char *const arguments[] = {"8080", "--colour=red", "--workers", "--config"};
    for (size_t i = 0; i < sizeof arguments / sizeof *arguments; i++) {
        CU_ASSERT_FALSE(wsc_config_load(&config, 1, &arguments[i], &fault));
    }
}

const CU_TestInfo test_cases[] = {
    CASE(has_defaults),
    CASE(reads_units_comments_and_windows_text),
    CASE(a_flag_wins_over_a_file_named_after_it),
    CASE(names_the_line_of_a_mistake),
    CASE(refuses_stray_arguments),
    CU_TEST_INFO_NULL,
};
