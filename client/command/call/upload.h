/* What a command that takes a model sends as FileName and Contents. */
#ifndef WSC_CLIENT_COMMAND_CALL_UPLOAD_H
#define WSC_CLIENT_COMMAND_CALL_UPLOAD_H

#include <limits.h>

#include "base/buffer.h"
#include "client/command/console/arguments.h"
#include "client/proxy/proxy.h"

/* Help texts for the options of every command that sends a model. */
#define WSC_ENCODING_HELP "the code page of names, such as CP949; else guessed"
#define WSC_NO_GATHER_HELP "send the file alone, without those it refers to"

typedef struct {
    char name[NAME_MAX + 1]; /* with no folder, in characters that XML can carry */
    wsc_buffer contents;     /* the file, or a zip of it and the files that it refers to */
    char *model;             /* the id of a stored model, in place of a file */
} wsc_upload;

/* Prints which referenced files were gathered and which are missing. Free the upload whatever the
 * outcome. */
wsc_status wsc_upload_read(const wsc_arguments *arguments, wsc_upload *upload);
void wsc_upload_free(wsc_upload *upload);

/* The upload as members of a request. */
struct xsd__base64Binary wsc_upload_contents(const wsc_upload *upload);
#define WSC_UPLOAD_FIELDS(upload)                                                                  \
    .FileName = (upload)->model ? NULL : (upload)->name, .Contents = wsc_upload_contents(upload),  \
    .ModelId = (upload)->model

#endif
