/* The --set option: changes to the features of a Part document. */
#ifndef WSC_COMMAND_FEATURES_EDITING_H
#define WSC_COMMAND_FEATURES_EDITING_H

#include "base/buffer.h"
#include "client/command/console/arguments.h"

/* The document is well-formed UTF-8, and is replaced. */
wsc_status wsc_apply_settings(const wsc_arguments *arguments, wsc_buffer *document);

#endif
