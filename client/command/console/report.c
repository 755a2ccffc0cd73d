#include "client/command/console/report.h"

#include <math.h>
#include <string.h>

#include "client/command/console/summary.h"
#include "client/command/console/terminal.h"

#define NAME_AND_CODE "%-25s  %-15s"
#define THRESHOLD "  %9.4g %-6s"
#define RANGE " %9.4g %9.4g"

enum {
    FIRST_ENTRIES = 5,
    FIRST_IDS = 6,
    BAR_WIDTH = 30
};

static const double degrees_per_radian = 180 / M_PI;

static bool is_angle(const struct wsc__Check *check) {
    return strcmp(check->Unit, "rad") == 0;
}

static bool is_notice(const struct wsc__Check *check) {
    return strcmp(check->severity, "notice") == 0;
}

static const char *plural(long long count) {
    return count == 1 ? "" : "s";
}

wsc_report_totals wsc_total_checks(const struct wsc__Check *checks, int count) {
    wsc_report_totals totals = {0};
    for (int i = 0; i < count; i++) {
        *(is_notice(&checks[i]) ? &totals.notices : &totals.errors) += checks[i].__sizeFinding;
        totals.unfinished += checks[i].__sizeUnfinished;
    }
    return totals;
}

void wsc_print_verdict(FILE *stream, const struct _wsc__DiagnosePartResponse *report) {
    const wsc_report_totals totals = wsc_total_checks(report->Check, report->__sizeCheck);
    const bool fit = report->Verdict == wsc__Verdict__fit;
    const bool unfit = report->Verdict == wsc__Verdict__unfit;
    fputs(fit ? "FIT" : unfit ? "UNFIT" : "UNDECIDED", stream);
    fprintf(stream, ": %lld error%s and %lld notice%s in %d check%s", totals.errors,
            plural(totals.errors), totals.notices, plural(totals.notices), report->__sizeCheck,
            plural(report->__sizeCheck));
    if (totals.unfinished > 0) {
        fprintf(stream, "; %lld not judged", totals.unfinished);
    }
    const bool explained = fit || (unfit ? totals.errors : totals.unfinished) > 0;
    fputs(explained ? "\n" : "; the warnings say why\n", stream);
}

/* A fraction between 0 and 1 is never rounded to 0% or 100%. */
static void print_fraction(double fraction) {
    const double percent = 100 * fraction;
    if (percent > 0 && percent < 0.1) {
        printf(" %7s", "<0.1%");
    } else {
        printf(" %6.*f%%", percent > 0 && percent < 100,
               percent < 100 ? fmin(percent, 99.9) : percent);
    }
}

static void print_row(const struct wsc__Check *check) {
    const struct wsc__Statistics *statistics = check->Statistics;
    const char *found = is_notice(check) ? "notice" : "ERROR";
    const char *clean = check->__sizeUnfinished > 0 ? "unsure" : "ok";
    wsc_print(stdout, NAME_AND_CODE " %6lld %-6s" THRESHOLD, check->name,
              check->code ? check->code : "-", (long long)check->count,
              check->count > 0 ? found : clean, check->Threshold, check->Unit);
    if (statistics) {
        printf(RANGE, statistics->Minimum, statistics->Maximum);
        print_fraction(statistics->ShareBeyond);
    } else {
        printf(" %9s %9s %7s", "-", "-", "-");
    }
    if (is_angle(check)) {
        printf("\n" NAME_AND_CODE " %13s" THRESHOLD, "", "", "",
               check->Threshold * degrees_per_radian, "deg");
        if (statistics) {
            printf(RANGE, statistics->Minimum * degrees_per_radian,
                   statistics->Maximum * degrees_per_radian);
        }
    }
    putchar('\n');
}

static void print_histogram(const struct wsc__Check *check) {
    const struct wsc__Histogram *histogram = check->Statistics->Histogram;
    const double scale = is_angle(check) ? degrees_per_radian : 1;
    double most = 1;
    for (int i = 0; i < histogram->__sizeBin; i++) {
        most = fmax(most, (double)histogram->Bin[i].values);
    }
    for (int i = 0; i < histogram->__sizeBin; i++) {
        const struct wsc__Bin *bin = &histogram->Bin[i];
        wsc_print(stdout, "  %9.4g to %-9.4g %-6s %-6s %7lld |", bin->from * scale, bin->to * scale,
                  is_angle(check) ? "deg" : check->Unit, bin->beyond ? "beyond" : "",
                  (long long)bin->values);
        for (int mark = 0; mark < BAR_WIDTH * (double)bin->values / most; mark++) {
            putchar(bin->beyond ? '#' : '=');
        }
        putchar('\n');
    }
}

static void print_finding(const struct wsc__Check *check, const struct wsc__Finding *finding,
                          bool whole) {
    const int id_count =
        whole || finding->__sizeEntityId < FIRST_IDS ? finding->__sizeEntityId : FIRST_IDS;
    putchar(' ');
    for (int i = 0; i < id_count; i++) {
        wsc_print(stdout, " %s", finding->EntityId[i]);
    }
    if (id_count < finding->__sizeEntityId) {
        printf(" and %d more", finding->__sizeEntityId - id_count);
    }
    wsc_print(stdout, " in %s: %.6g %s", finding->PartId, finding->Value, check->Unit);
    if (is_angle(check)) {
        printf(" (%.4g deg)", finding->Value * degrees_per_radian);
    }
    wsc_print_point(" at ", finding->Location);
    wsc_print_line(stdout, "%s%s", finding->Message ? ". " : "",
                   finding->Message ? finding->Message : "");
}

/* How many of a list to print. */
static int shown_of(int count, wsc_report_detail detail) {
    return detail.all_findings || count < FIRST_ENTRIES ? count : FIRST_ENTRIES;
}

static void print_rest(int count, wsc_report_detail detail) {
    if (shown_of(count, detail) < count) {
        printf("  ... and %d more, which --all lists\n", count - shown_of(count, detail));
    }
}

static void print_section(const struct wsc__Check *check, wsc_report_detail detail) {
    const bool with_histogram = check->Statistics && (check->count > 0 || detail.all_histograms);
    if (!with_histogram && check->__sizeFinding + check->__sizeUnfinished == 0) {
        return;
    }
    putchar('\n');
    wsc_print_line(stdout, "%s: %lld finding%s", check->name, (long long)check->count,
                   plural(check->count));
    if (with_histogram) {
        print_histogram(check);
    }
    for (int i = 0; i < shown_of(check->__sizeFinding, detail); i++) {
        print_finding(check, &check->Finding[i], detail.all_findings);
    }
    print_rest(check->__sizeFinding, detail);
    for (int i = 0; i < shown_of(check->__sizeUnfinished, detail); i++) {
        wsc_print_line(stdout, "  %s is unfinished. %s", check->Unfinished[i].EntityId,
                       check->Unfinished[i].Reason);
    }
    print_rest(check->__sizeUnfinished, detail);
}

void wsc_print_checks(const struct wsc__Check *checks, int count, wsc_report_detail detail) {
    printf(NAME_AND_CODE " %6s %-6s  %9s %-6s %9s %9s %7s\n", "Check", "Code", "Count", "",
           "Threshold", "", "Minimum", "Maximum", "Beyond");
    for (int i = 0; i < count; i++) {
        print_row(&checks[i]);
    }
    for (int i = 0; i < count; i++) {
        print_section(&checks[i], detail);
    }
}
