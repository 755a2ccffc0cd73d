/* Reads a STEP model, of one file or of several in a zip. Both readers start here: opening gives
 * the parts and their occurrences, and the shapes are then mapped directly or by the kernel. */
#ifndef WSC_STEP_READ_STEP_H
#define WSC_STEP_READ_STEP_H

#include "adaptor/formats/intake/intake.h"
#include "adaptor/formats/step/read/extras.h"

typedef struct wsc_step wsc_step;

/* Sets the model's root and source. NULL on a fault. The intake must outlive the result. */
wsc_step *wsc_step_open(wsc_intake *intake, wsc_model *model, wsc_fault *fault);
void wsc_step_close(wsc_step *step);

/* The direct reader. Its fault WSC_FAULT_UNSUPPORTED_CONSTRUCT means that the kernel reader may
 * do. That message is only the cause, with no full stop, as the advice depends on the caller. */
bool wsc_step_map_shapes(wsc_step *step, wsc_fault *fault);

/* The files of the model, for the hand-over to the kernel reader. */
size_t wsc_step_file_count(const wsc_step *step);
struct step_reader *wsc_step_reader_of(wsc_step *step, size_t file);

/* Maps a file's shapes into their parts; with `plain_only`, just the points, axes and planes. */
bool step_add_shapes(struct step_reader *reader, bool plain_only, wsc_fault *fault);

/* Call it when either reader has put the shapes into the parts. */
void wsc_step_read_aspects(wsc_step *step, bool features, bool tolerances);

void wsc_step_list_extras(wsc_step *step, wsc_extras *extras);

/* The first file that the assembly refers to and the upload lacks, or NULL. */
const char *wsc_step_missing_file(const wsc_step *step);

#endif
