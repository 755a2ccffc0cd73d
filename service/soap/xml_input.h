/* The XML of a request on its way to gSOAP. gSOAP's parser is lenient and goes a byte at a time,
 * so expat stands before it: it checks that the document is well-formed, refuses a DTD, converts
 * to UTF-8 and drops comments. It stops after each start tag until gSOAP asks for more, and there
 * a deserializer can take that element's content for itself. */
#ifndef WSC_SERVICE_SOAP_XML_INPUT_H
#define WSC_SERVICE_SOAP_XML_INPUT_H

#include "base/buffer.h"
#include "base/report.h"
#include "service/http/byte_source.h"

typedef struct wsc_xml_input wsc_xml_input;

enum {
    WSC_XML_NAME_SIZE = 128
};

/* The names are cut to fit. */
typedef struct {
    size_t depth; /* 1 for the root */
    char space[WSC_XML_NAME_SIZE];
    char name[WSC_XML_NAME_SIZE];
} wsc_xml_element;

typedef struct {
    /* Returns how many bytes it took. It sees the raw body too, so it must stop at '<', '&', ']'
     * and anything but printable ASCII and white space. */
    size_t (*take)(void *context, const char *text, size_t size);
    /* Must set the fault for text that `take` stopped at. A child element comes as "<". */
    void (*refuse)(void *context, const char *text, size_t size);
    /* Told of an xop:Include, which stands for an attachment. */
    void (*include)(void *context, const char *href);
    void *context;
} wsc_text_reader;

/* Every failure goes to this fault, and one set by others ends the input. NULL without memory. */
wsc_xml_input *wsc_xml_input_open(wsc_byte_source *source, const char *type, wsc_fault *fault);
void wsc_xml_input_close(wsc_xml_input *input);

/* The next markup for gSOAP; 0 bytes at the end or after a fault. A start tag begins a read. */
size_t wsc_xml_input_read(wsc_xml_input *input, char *out, size_t size, bool *is_start_tag);

/* The element of the last start tag, and that tag as it was written. */
const wsc_xml_element *wsc_xml_input_element(const wsc_xml_input *input);
wsc_span wsc_xml_input_start_tag(const wsc_xml_input *input);

/* Either takes the content of the element that just started, unless it is written as <Empty/>.
 * gSOAP then gets only the end tag. The capture is verbatim, and includes that tag. */
bool wsc_xml_input_read_text(wsc_xml_input *input, wsc_text_reader reader);
bool wsc_xml_input_capture(wsc_xml_input *input, wsc_sink sink);

/* Copies the text of the element that just started, as it passes. */
void wsc_xml_input_watch(wsc_xml_input *input, wsc_buffer *text);

/* Reads and checks what follows the root element. */
bool wsc_xml_input_finish(wsc_xml_input *input);

#endif
