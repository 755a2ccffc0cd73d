/* The part of a document that is in memory while it streams by: the open elements, and those of
 * their descendants that nothing has been made of yet. When an element of a known kind ends, its
 * builder makes an object of the model from it, and its descendants are dropped. */
#ifndef WSC_XML_READ_DOCUMENT_H
#define WSC_XML_READ_DOCUMENT_H

#include "adaptor/model/model.h"
#include "base/buffer.h"

/* What an id can name. */
typedef enum {
    WSC_XML_OTHER, /* nothing refers to it */
    WSC_XML_PART,
    WSC_XML_SOLID,
    WSC_XML_SHELL,
    WSC_XML_FACE,
    WSC_XML_LOOP,
    WSC_XML_EDGE,
    WSC_XML_VERTEX,
    WSC_XML_SPLINE_CURVE,
    WSC_XML_SPLINE_SURFACE,
    WSC_XML_FEATURE,
    WSC_XML_BASE_SHAPE,
    WSC_XML_KIND_COUNT
} wsc_xml_kind;

/* An id, from its first mention on. */
typedef struct {
    const char *id;
    wsc_xml_kind kind;
    void *object;
    size_t line; /* of the definition; until then, of the first reference */
    bool is_defined;
    bool supplemental;
} wsc_xml_symbol;

/* Descendants follow their element in one array. */
typedef struct {
    const char *name;
    const struct wsc_xml_rule *rule; /* or NULL */
    size_t line;
    size_t parent;          /* the parent is this many places earlier; 0 for the root */
    size_t size;            /* the places that it and its descendants take, once it has ended */
    size_t text, text_size; /* in the document's `text`, where a NUL follows */
    const char *id;         /* or NULL */
    wsc_xml_symbol *symbol; /* what it defines or refers to, or NULL */
    void *object;
    unsigned geometry_depth;
    const char **attributes; /* within features and tolerances: names and values, then NULL */
    bool supplemental, outer, closed, keeps_attributes;
} wsc_xml_element;

typedef struct {
    wsc_entity *entity;
    wsc_xml_kind kind;
    const char *id_code;
    size_t line;
} wsc_xml_definition;

/* A reference to a solid or a shell, which is supplemental if its definition is. */
typedef struct {
    wsc_item *item;
    const wsc_xml_symbol *symbol;
} wsc_xml_shared_item;

typedef struct {
    wsc_model *model;
    wsc_fault *fault;
    wsc_arena scratch;
    wsc_buffer text;
    void *symbols; /* a tsearch tree */
    wsc_xml_symbol **forward_references;
    size_t forward_reference_count;
    wsc_xml_definition *definitions;
    size_t definition_count;
    wsc_xml_shared_item *shared_items;
    size_t shared_item_count;
} wsc_xml_document;

/* Its line, and its id or that of the nearest element around it. */
wsc_place wsc_xml_place(const wsc_xml_element *element);

/* Records a fault whose message starts with the place. The first fault stays. Returns false. */
bool wsc_xml_fail_at(wsc_xml_document *document, wsc_fault_code code, wsc_place place,
                     const char *format, ...) WSC_PRINTF(4);

/* Unless the condition holds, fails with the element's name and the complaint. */
bool wsc_xml_require(wsc_xml_document *document, bool condition, const wsc_xml_element *element,
                     const char *complaint);

/* The first child of that name, or of any name for NULL; NULL if there is none. */
const wsc_xml_element *wsc_xml_child(const wsc_xml_element *parent, const char *name);

/* The next sibling of that name, or of any name for NULL. The parent must have ended. */
const wsc_xml_element *wsc_xml_next(const wsc_xml_element *element, const char *name);

#define WSC_XML_EACH(at, parent, name)                                                             \
    for (const wsc_xml_element *(at) = wsc_xml_child(parent, name); (at);                          \
         (at) = wsc_xml_next(at, name))
size_t wsc_xml_count(const wsc_xml_element *parent, const char *name);
bool wsc_xml_is(const wsc_xml_element *element, const char *name);

/* Of an element within a procedural model or the tolerances; NULL if it is absent. */
const char *wsc_xml_attribute(const wsc_xml_element *element, const char *name);

/* The object that a handle holds or refers to. One that is defined later is still empty. */
void *wsc_xml_handled(const wsc_xml_element *parent, const char *handle);

#endif
