/* XML as a stream of tags, for files too large for a tree. All XML passes through here, and so
 * through the same guards: no DTD, no entities of the file's own, no network, a bounded depth. */
#ifndef WF_CORE_IO_XML_STREAM_H
#define WF_CORE_IO_XML_STREAM_H

#include "core/io/text.h"

/** A start tag. It and its strings last only for the call that receives it. */
typedef struct wf_xml_tag {
    const char *name;
    const char *space; /* its namespace; "" if it has none */
    size_t depth;      /* 1 for the root */
    wf_place place;    /* where the tag ends */
    size_t attribute_count;
    const struct wf_xml_scanner *scanner;
} wf_xml_tag;

typedef struct wf_xml_attribute {
    const char *name, *space;
    const char *value, *end; /* *end is a quote or a NUL, so a number stops there */
} wf_xml_attribute;

wf_xml_attribute wf_xml_attribute_at(const wf_xml_tag *tag, size_t index);

/** `space` is "" for a name with no prefix. The value is NULL if the tag has no such attribute. */
wf_xml_attribute wf_xml_find(const wf_xml_tag *tag, const char *space, const char *name);

/** Whether the attribute is there and has exactly that value. */
bool wf_xml_equals(wf_xml_attribute attribute, const char *value);

/** The namespace that this very tag declares for a prefix, or NULL. */
const char *wf_xml_declared_space(const wf_xml_tag *tag, const char *prefix, size_t length);

/** The line of the tag's attribute, or of its start if `name` is NULL. */
wf_place wf_xml_place_in_tag(const wf_xml_tag *tag, const char *name);

/** A callback that fails fills the error and ends the reading. `end` and `text` may be NULL. */
typedef struct wf_xml_handler {
    wf_status (*start)(void *user, const wf_xml_tag *tag);
    wf_status (*end)(void *user, size_t depth);
    wf_status (*text)(void *user, const char *chars, size_t length);
    void *user;
} wf_xml_handler;

/** Gives up to `room` more bytes of UTF-8; *got is 0 at the end. */
typedef wf_status wf_xml_source(void *source, char *to, size_t room, size_t *got);

/** Reads piece by piece, so memory does not grow with the document. `file` is for messages. */
wf_status wf_xml_stream(const char *file, wf_xml_source *read, void *source,
                        const wf_xml_handler *handler, wf_error *err);

/** The same for decoded text. */
wf_status wf_xml_stream_text(const wf_text *text, const wf_xml_handler *handler, wf_error *err);

#endif
