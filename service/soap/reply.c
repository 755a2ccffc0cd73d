#include "service/soap/reply.h"

#include <string.h>

#include "base/base64.h"
#include "base/markup.h"
#include "base/token.h"
#include "service/http/response.h"

enum {
    SMALLEST_CHUNK = 256 << 10
};

#define ENVELOPE_START(space)                                                                      \
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"                                                 \
    "<soap:Envelope xmlns:soap=\"" space "\"><soap:Body>"

static const char envelope_end[] = "</soap:Body></soap:Envelope>\n";

typedef struct {
    const char *media_type, *content_type;
    const char *envelope_start;
    int callers_status;
    const char *callers_code;
    const char *services_code;
    /* A fault is these pieces, with its code, message and detail between them. */
    const char *fault[4];
} soap_version;

static const soap_version soap_1_1 = {"text/xml",
                                      "text/xml; charset=utf-8",
                                      ENVELOPE_START(WSC_SOAP_1_1),
                                      500,
                                      "Client",
                                      "Server",
                                      {"<soap:Fault><faultcode>soap:", "</faultcode><faultstring>",
                                       "</faultstring><detail>", "</detail></soap:Fault>"}};

static const soap_version soap_1_2 = {
    "application/soap+xml",
    "application/soap+xml; charset=utf-8",
    ENVELOPE_START(WSC_SOAP_1_2),
    400,
    "Sender",
    "Receiver",
    {"<soap:Fault><soap:Code><soap:Value>soap:",
     "</soap:Value></soap:Code><soap:Reason><soap:Text xml:lang=\"en\">",
     "</soap:Text></soap:Reason><soap:Detail>", "</soap:Detail></soap:Fault>"}};

static const soap_version *version_of(const wsc_call *call) {
    return call->is_soap_1_2 ? &soap_1_2 : &soap_1_1;
}

typedef struct {
    wsc_call *call;
    wsc_response response;
    wsc_block unsent;
    wsc_block file;
    char boundary[33]; /* empty unless the file is to be attached */
    char multipart_type[256];
    bool is_file_included;
    bool streaming;
    bool has_lost_caller;
    wsc_stream stream;
} reply;

static bool caller_has_left(void *context) {
    reply *self = context;
    self->has_lost_caller =
        wsc_connection_hung_up(self->call->request->http->connection, self->streaming);
    return self->has_lost_caller;
}

static bool reserve(reply *self, size_t size) {
    return wsc_block_reserve(&self->unsent, size) ||
           wsc_fail(&self->call->fault, WSC_FAULT_OVERLOADED,
                    "The service has no memory for the response now. Try again later.");
}

static bool append(reply *self, const char *text) {
    return reserve(self, strlen(text)) && wsc_block_append(&self->unsent, text, strlen(text));
}

static bool send_unsent(reply *self) {
    const size_t size = self->unsent.size;
    self->unsent.size = 0;
    self->has_lost_caller = !wsc_stream_send(&self->stream, self->unsent.bytes, size);
    return !self->has_lost_caller;
}

/* A response that is held back can still become a fault. HTTP/1.0 has no way to break one off. */
static bool stream_if_large(reply *self) {
    wsc_http_request *http = self->call->request->http;
    if (self->streaming) {
        return self->unsent.size < SMALLEST_CHUNK || send_unsent(self);
    }
    if (self->unsent.size <= self->call->request->service->config->response_buffer ||
        http->is_http_1_0) {
        return true;
    }
    self->streaming = true;
    return wsc_stream_begin(&self->stream, http, &self->response) && send_unsent(self);
}

static bool place_file(reply *self) {
    if (*self->boundary) {
        const bool was_included = self->is_file_included;
        self->is_file_included = true;
        return was_included ||
               append(self, "<xop:Include href=\"cid:file@wsc\" "
                            "xmlns:xop=\"http://www.w3.org/2004/08/xop/include\"/>");
    }
    if (!reserve(self, self->file.size / 3 * 4 + 4)) {
        return false;
    }
    self->unsent.size += wsc_base64_encode(self->file.bytes, self->file.size,
                                           self->unsent.bytes + self->unsent.size);
    self->file.size = 0;
    return true;
}

static bool pass_output_on(void *context) {
    reply *self = context;
    return (self->file.size == 0 || place_file(self)) && stream_if_large(self);
}

static bool append_part_head(reply *self, const char *before, const char *type, const char *id) {
    char head[512];
    snprintf(head, sizeof head,
             "%s--%s\r\nContent-Type: %s\r\nContent-Transfer-Encoding: binary\r\nContent-ID: "
             "<%s>\r\n\r\n",
             before, self->boundary, type, id);
    return append(self, head);
}

static bool begin_package(reply *self) {
    const char *media_type = version_of(self->call)->media_type;
    wsc_random_token(self->boundary, sizeof self->boundary);
    snprintf(self->multipart_type, sizeof self->multipart_type,
             "multipart/related; type=\"application/xop+xml\"; boundary=\"%s\"; "
             "start=\"<envelope@wsc>\"; start-info=\"%s\"",
             self->boundary, media_type);
    self->response.type = self->multipart_type;
    char type[128];
    snprintf(type, sizeof type, "application/xop+xml; charset=utf-8; type=\"%s\"", media_type);
    return append_part_head(self, "", type, "envelope@wsc");
}

static bool end_package(reply *self) {
    bool ok = !self->is_file_included ||
              append_part_head(self, "\r\n", "application/octet-stream", "file@wsc");
    for (size_t at = 0; ok && at < self->file.size; at += SMALLEST_CHUNK) {
        const size_t size =
            self->file.size - at < SMALLEST_CHUNK ? self->file.size - at : SMALLEST_CHUNK;
        ok = reserve(self, size) && wsc_block_append(&self->unsent, self->file.bytes + at, size) &&
             stream_if_large(self);
    }
    return ok && append(self, "\r\n--") && append(self, self->boundary) && append(self, "--\r\n");
}

static bool finish(reply *self, bool is_whole) {
    wsc_request *request = self->call->request;
    if (self->streaming) {
        request->http->keep_alive &= is_whole;
        self->has_lost_caller |= is_whole && !(send_unsent(self) && wsc_stream_end(&self->stream));
        wsc_stream_close(&self->stream);
    } else if (is_whole) {
        self->has_lost_caller =
            !wsc_respond(request->http, &self->response, self->unsent.bytes, self->unsent.size);
    }
    if (self->has_lost_caller) {
        request->http->keep_alive = false;
        request->outcome = "caller_left";
    } else if (!is_whole) {
        request->outcome = wsc_fault_code_name(self->call->fault.code);
    }
    wsc_block_release(&self->unsent);
    wsc_block_release(&self->file);
    return is_whole || self->streaming || self->has_lost_caller;
}

bool wsc_reply(wsc_call *call, bool has_file, wsc_producer *produce, void *context) {
    const soap_version *version = version_of(call);
    const bool attaches = has_file && (call->message.parts || call->request->http->accepts_mtom);
    reply self = {.call = call, .response = {.status = 200, .type = version->content_type}};
    const wsc_task_output output = {&self.unsent,
                                    &self.file,
                                    {caller_has_left, &self, .partner = call->request->partner},
                                    .grew = pass_output_on};
    return finish(&self, (!attaches || begin_package(&self)) &&
                             append(&self, version->envelope_start) &&
                             produce(context, &output, &call->fault) &&
                             append(&self, envelope_end) && (!attaches || end_package(&self)));
}

typedef struct {
    const wsc_service *service;
    const wsc_task *task;
} assignment;

static bool run_task(void *context, const wsc_task_output *output, wsc_fault *fault) {
    const assignment *work = context;
    return wsc_task_run(work->service, work->task, output, fault);
}

bool wsc_reply_with_task(wsc_call *call, const wsc_task *task) {
    return wsc_reply(call, wsc_job_makes_file(&task->job), run_task,
                     &(assignment){call->request->service, task});
}

void wsc_append_fault_detail(wsc_buffer *xml, const wsc_fault *fault) {
    wsc_buffer_append_text(xml, "<FaultDetail xmlns=\"" WSC_NAMESPACE "\">");
    wsc_markup_element(xml, "Code", wsc_fault_code_name(fault->code));
    wsc_markup_element(xml, "Message", fault->message);
    wsc_markup_element(xml, "SourceEntity", *fault->entity ? fault->entity : NULL);
    wsc_markup_number(xml, "Line", fault->line);
    wsc_buffer_append_text(xml, "</FaultDetail>");
}

void wsc_reply_with_fault(const wsc_call *call) {
    const soap_version *version = version_of(call);
    wsc_response response = {.status = 500, .type = version->content_type};
    const char *code = version->services_code;
    if (call->envelope_fault) {
        code = call->envelope_fault;
    } else if (wsc_fault_is_callers(call->fault.code)) {
        code = version->callers_code;
        response.status = version->callers_status;
    }
    if (call->fault.code == WSC_FAULT_UNAUTHENTICATED) {
        response.status = 401;
    } else if (call->fault.code == WSC_FAULT_OVERLOADED ||
               call->fault.code == WSC_FAULT_UNAVAILABLE) {
        response.status = 503;
    }
    call->request->outcome = wsc_fault_code_name(call->fault.code);
    wsc_buffer xml = {.maximum = WSC_MAX_FILE_SIZE};
    wsc_buffer_append_text(&xml, version->envelope_start);
    wsc_buffer_append_text(&xml, version->fault[0]);
    wsc_buffer_append_text(&xml, code);
    wsc_buffer_append_text(&xml, version->fault[1]);
    wsc_markup_text(&xml, call->fault.message, strlen(call->fault.message));
    wsc_buffer_append_text(&xml, version->fault[2]);
    wsc_append_fault_detail(&xml, &call->fault);
    wsc_buffer_append_text(&xml, version->fault[3]);
    wsc_buffer_append_text(&xml, envelope_end);
    wsc_respond(call->request->http, &response, xml.bytes, xml.size);
    wsc_buffer_free(&xml);
}
