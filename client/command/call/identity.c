#include "client/command/call/identity.h"

#include <errno.h>
#include <string.h>

#include "client/command/console/terminal.h"

static wsc_status read_password(wsc_identity *identity, const char *path) {
    if (!path) {
        const char *variable = getenv("WSC_PASSWORD");
        snprintf(identity->password, sizeof identity->password, "%s", variable ? variable : "");
        return WSC_STATUS_OK;
    }
    FILE *file = fopen(path, "re");
    if (!file) {
        return wsc_complain(WSC_STATUS_LOCAL_FILE, "cannot read %s: %s", path, strerror(errno));
    }
    char line[sizeof identity->password];
    const char *text = fgets(line, sizeof line, file) ? line : "";
    text += strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    snprintf(identity->password, sizeof identity->password, "%.*s", (int)strcspn(text, "\r\n"),
             text);
    fclose(file);
    return WSC_STATUS_OK;
}

wsc_status wsc_identity_load(wsc_identity *identity, struct soap *soap,
                             const wsc_arguments *arguments) {
    const char *authorities = wsc_argument_or_variable(arguments, WSC_OPTION_CA, "WSC_CA");
    const char *certificate =
        wsc_argument_or_variable(arguments, WSC_OPTION_CERTIFICATE, "WSC_CERTIFICATE");
    if ((authorities || certificate) && !wsc_proxy_use_tls_files(soap, authorities, certificate)) {
        return wsc_complain(WSC_STATUS_LOCAL_FILE, "%s; see --ca and --certificate",
                            soap_fault_string(soap));
    }
    identity->user = wsc_argument_or_variable(arguments, WSC_OPTION_USER, "WSC_USER");
    const wsc_status status =
        read_password(identity, wsc_argument(arguments, WSC_OPTION_PASSWORD_FILE));
    if (status == WSC_STATUS_OK && identity->user && !*identity->password) {
        return wsc_complain(WSC_STATUS_USAGE,
                            "give the password of %s in WSC_PASSWORD, or with --password-file",
                            identity->user);
    }
    return status;
}

wsc_status wsc_explain_tls_failure(struct soap *soap, const char *url, long verify_result) {
    if (verify_result != X509_V_OK) {
        return wsc_complain(
            WSC_STATUS_NO_SERVICE,
            "the certificate of %s is not trusted: it is for another name, has "
            "expired, or comes from an issuer that --ca does not give. Nothing was sent.",
            url);
    }
    const char *reason = soap_fault_string(soap);
    const char *cause = strrchr(reason, ':');
    cause = cause ? cause + 1 : reason;
    return wsc_complain(
        WSC_STATUS_NO_SERVICE,
        "no TLS connection to %s: %.*s. It may speak plain http, or demand a --certificate.", url,
        (int)strcspn(cause, "\n"), cause);
}
