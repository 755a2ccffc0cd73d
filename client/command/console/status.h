/* The exit codes of wsc. They are public; docs/client.md lists them. */
#ifndef WSC_CLIENT_COMMAND_CONSOLE_STATUS_H
#define WSC_CLIENT_COMMAND_CONSOLE_STATUS_H

typedef enum {
    WSC_STATUS_OK = 0,
    WSC_STATUS_NOT_FIT = 1,
    WSC_STATUS_USAGE = 2,
    WSC_STATUS_LOCAL_FILE = 3,
    WSC_STATUS_BAD_INPUT = 4,
    WSC_STATUS_SERVICE_FAILED = 5,
    WSC_STATUS_NO_SERVICE = 6,
    WSC_STATUS_NOT_ADMITTED = 7
} wsc_status;

#endif
