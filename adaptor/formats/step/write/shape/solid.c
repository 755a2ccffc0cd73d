#include "adaptor/formats/step/write/shape/polygon.h"
#include "adaptor/formats/step/write/shape/style.h"
#include "adaptor/formats/step/write/shape/topology.h"

wsc_step_members wsc_step_put_faces(wsc_step_writer *writer, const wsc_shell *shell,
                                    unsigned form) {
    wsc_step_index_edges(writer, shell);
    wsc_step_members faces = {0};
    for (size_t i = 0; i < shell->face_count; i++) {
        const wsc_oriented_face *use = &shell->faces[i];
        const wsc_step_written face =
            wsc_step_put_face(writer, use->face, form ^ (use->orientation ? 0 : WSC_STEP_REVERSED));
        wsc_step_add(writer, &faces.list, face.ref);
        faces.irregular |= face.irregular;
    }
    if (faces.list.count == 0) {
        wsc_step_warn(writer, WSC_WARNING_ENTITY_SKIPPED, &shell->entity,
                      "A shell with no face is left out, and so is a solid that it encloses.");
    }
    return faces;
}

wsc_step_written wsc_step_put_shell(wsc_step_writer *writer, const wsc_shell *shell,
                                    unsigned form) {
    bool is_new = false;
    wsc_step_written *written = wsc_step_recall(writer, shell, form, &is_new);
    if (!is_new) {
        return *written;
    }
    const wsc_step_members faces =
        wsc_step_put_faces(writer, shell, form & (WSC_STEP_REVERSED | WSC_STEP_FACETED));
    if (faces.list.count > 0) {
        written->ref = wsc_step_instance(writer->out, &shell->entity, "%k_SHELL(%n,%E)",
                                         form & WSC_STEP_CLOSED ? "CLOSED" : "OPEN", faces.list);
        written->irregular = faces.irregular;
    }
    return *written;
}

/* Some receivers fill the voids of a faceted solid, so one with voids gets edges. */
static bool is_faceted(const wsc_solid *solid) {
    const wsc_shell *shell = solid->outer.shell;
    for (size_t i = 0; i < shell->face_count; i++) {
        if (!wsc_step_is_facet(shell->faces[i].face)) {
            return false;
        }
    }
    return solid->void_count == 0;
}

static wsc_step_ref put_solid_shell(wsc_step_writer *writer, const wsc_shell *shell, bool reversed,
                                    unsigned form, bool *irregular) {
    const wsc_step_written written = wsc_step_put_shell(
        writer, shell, form | WSC_STEP_CLOSED | (reversed ? WSC_STEP_REVERSED : 0));
    wsc_step_note_colour(writer, written.ref, shell->entity.colour, WSC_STEP_SURFACE_STYLE);
    *irregular |= written.irregular;
    return written.ref;
}

wsc_step_written wsc_step_put_solid(wsc_step_writer *writer, const wsc_solid *solid,
                                    bool *faceted) {
    *faceted = is_faceted(solid);
    bool is_new = false;
    wsc_step_written *written = wsc_step_recall(writer, solid, WSC_STEP_AS_IS, &is_new);
    if (!is_new) {
        return *written;
    }
    const wsc_step_ref outer =
        put_solid_shell(writer, solid->outer.shell, !solid->outer.orientation,
                        *faceted ? WSC_STEP_FACETED : WSC_STEP_AS_IS, &written->irregular);
    if (!outer) {
        return *written;
    }
    wsc_step_refs voids = {0};
    for (size_t i = 0; i < solid->void_count; i++) {
        /* STEP always uses the shell of a void inside out. */
        const wsc_step_ref shell =
            put_solid_shell(writer, solid->voids[i].shell, solid->voids[i].orientation,
                            WSC_STEP_AS_IS, &written->irregular);
        if (shell) {
            wsc_step_add(
                writer, &voids,
                wsc_step_instance(writer->out, NULL, "ORIENTED_CLOSED_SHELL('',*,%e,.F.)", shell));
        }
    }
    const char *without_voids = *faceted ? "FACETED_BREP(%n,%e)" : "MANIFOLD_SOLID_BREP(%n,%e)";
    written->ref = wsc_step_instance(writer->out, &solid->entity,
                                     voids.count > 0 ? "BREP_WITH_VOIDS(%n,%e,%E)" : without_voids,
                                     outer, voids);
    return *written;
}
