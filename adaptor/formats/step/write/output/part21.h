/* The text of an ISO 10303-21 file, and the numbers of its instances. Knows no schema. */
#ifndef WSC_STEP_WRITE_OUTPUT_PART21_H
#define WSC_STEP_WRITE_OUTPUT_PART21_H

#include "adaptor/geometry/entity.h"
#include "base/buffer.h"
#include "base/table.h"

/* The number of an instance; 0 for none. */
typedef uint32_t wsc_step_ref;

typedef struct {
    wsc_step_ref *refs;
    size_t count;
} wsc_step_refs;

typedef struct {
    wsc_buffer *text;
    wsc_table reserved; /* number -> the entity that has yet to take it */
    wsc_table numbers;  /* id -> its first instance; kept only if it has an arena */
    wsc_step_ref last_free;
    /* If set, it is told of each instance, and the text gets no strings. */
    void (*note)(void *context, const wsc_entity *owner);
    void *context;
} wsc_step_output;

/* Sets aside the number in the entity's id, unless another entity has. Precedes all instances. */
void wsc_step_reserve_number(wsc_step_output *out, const wsc_entity *entity);

/* 0 if the id is NULL, or nothing has been written for it. */
wsc_step_ref wsc_step_number_of(wsc_step_output *out, const char *id);

/* Writes the pattern, in which these stand for the arguments:
 *   %s  a string (const char *, NULL for '')    %k  text as it is (const char *)
 *   %r  a real (double)                         %R  a list of reals (const double *, size_t)
 *   %i  an integer (int)                        %I  a list of integers (const int *, size_t)
 *   %e  an instance (wsc_step_ref)              %E  a list of instances (wsc_step_refs)
 *   %b  a boolean                               %n  the name of the owner (no argument) */
void wsc_step_print(wsc_step_output *out, const char *pattern, ...);

/* Writes an instance that stands for `owner`, which may be NULL. The first to stand for an entity
 * takes its number. */
wsc_step_ref wsc_step_instance(wsc_step_output *out, const wsc_entity *owner, const char *pattern,
                               ...);

/* For an instance that is written in pieces: writes "#n=", and the caller ends it with ";\n". */
wsc_step_ref wsc_step_begin_instance(wsc_step_output *out, const wsc_entity *owner);

#endif
