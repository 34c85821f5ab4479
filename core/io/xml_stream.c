#include "core/io/xml_stream.h"

#include <libxml/parser.h>
#include <libxml/parserInternals.h>
#include <string.h>

#include "core/limits.h"
#include "core/strings.h"

typedef struct wf_xml_scanner {
    const char *file;
    const wf_xml_handler *handler;
    wf_error *err;
    wf_status status;
    xmlParserCtxt *parser;
    size_t depth;
    const xmlChar **attributes, **spaces; /* of the tag in hand */
    size_t space_count;
    wf_xml_source *read;
    void *source;
    struct {
        long line;
        size_t attributes;
        bool begun, after_equals;
    } ahead; /* of the bytes that are checked before libxml2 gets them */
} scanner;

static const char *or_empty(const xmlChar *text)
{
    return text ? (const char *)text : "";
}

/* Each attribute comes as five pointers: name, prefix, namespace, value and the value's end. */
wf_xml_attribute wf_xml_attribute_at(const wf_xml_tag *tag, size_t index)
{
    const xmlChar *const *const parts = tag->scanner->attributes + 5 * index;
    return (wf_xml_attribute){(const char *)parts[0], or_empty(parts[2]), (const char *)parts[3],
                              (const char *)parts[4]};
}

wf_xml_attribute wf_xml_find(const wf_xml_tag *tag, const char *space, const char *name)
{
    for (size_t i = 0; i < tag->attribute_count; i++) {
        const wf_xml_attribute found = wf_xml_attribute_at(tag, i);
        if (*found.name == *name && strcmp(found.name, name) == 0 &&
            strcmp(found.space, space) == 0)
            return found;
    }
    return (wf_xml_attribute){name, space, NULL, NULL};
}

bool wf_xml_equals(wf_xml_attribute attribute, const char *value)
{
    const size_t length = strlen(value);
    return attribute.value && (size_t)(attribute.end - attribute.value) == length &&
           memcmp(attribute.value, value, length) == 0;
}

const char *wf_xml_declared_space(const wf_xml_tag *tag, const char *prefix, size_t length)
{
    for (size_t i = 0; i < tag->scanner->space_count; i++) {
        const char *const declared = or_empty(tag->scanner->spaces[2 * i]);
        if (strlen(declared) == length && memcmp(declared, prefix, length) == 0)
            return or_empty(tag->scanner->spaces[2 * i + 1]);
    }
    return NULL;
}

/* libxml2 stands at the end of the tag, so this counts back. */
wf_place wf_xml_place_in_tag(const wf_xml_tag *tag, const char *name)
{
    wf_place place = tag->place;
    const xmlParserInput *const input = tag->scanner->parser->input;
    const char *const base = (const char *)input->base;
    const size_t length = name ? strlen(name) : 0;
    for (const char *at = (const char *)input->cur; at > base && *at != '<'; at--) {
        if (name && wf_is_space(at[-1]) && strncmp(at, name, length) == 0 &&
            *wf_skip_space(at + length) == '=')
            break;
        place.line -= at[-1] == '\n';
    }
    return place;
}

static wf_place here(const scanner *s)
{
    return (wf_place){s->file, s->parser->input->line};
}

static void stop_on_failure(scanner *s, wf_status status)
{
    s->status = status;
    if (status != WF_OK)
        xmlStopParser(s->parser);
}

static void on_start(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes)
{
    (void)prefix, (void)defaulted_count;
    scanner *const s = user;
    if (s->status != WF_OK)
        return;
    if (s->depth == WF_MOST_XML_DEPTH) {
        stop_on_failure(
            s, WF_FAIL(s->err, WF_ERR_TOO_LARGE, here(s),
                       "the XML has more than %d levels" WF_HINT
                       "check that each element is closed, and that this is the file you meant",
                       WF_MOST_XML_DEPTH));
        return;
    }
    s->attributes = attributes;
    s->spaces = namespaces;
    s->space_count = (size_t)namespace_count;
    const wf_xml_tag tag = {
        (const char *)name, or_empty(uri), ++s->depth, here(s), (size_t)attribute_count, s};
    stop_on_failure(s, s->handler->start(s->handler->user, &tag));
}

static void on_end(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    (void)name, (void)prefix, (void)uri;
    scanner *const s = user;
    if (s->status == WF_OK && s->handler->end)
        stop_on_failure(s, s->handler->end(s->handler->user, s->depth));
    s->depth--;
}

static void on_text(void *user, const xmlChar *chars, int length)
{
    scanner *const s = user;
    if (s->status == WF_OK && s->handler->text && length > 0)
        stop_on_failure(s, s->handler->text(s->handler->user, (const char *)chars, (size_t)length));
}

static void on_doctype(void *user, const xmlChar *name, const xmlChar *public_id,
                       const xmlChar *system_id)
{
    (void)name, (void)public_id, (void)system_id;
    scanner *const s = user;
    stop_on_failure(s, WF_FAIL(s->err, WF_ERR_INPUT, here(s),
                               "a DOCTYPE is not allowed" WF_HINT
                               "remove it, and write out any entity that it defines"));
}

/* libxml2 2.12 made the error const. */
#if LIBXML_VERSION >= 21200
typedef const xmlError parser_error;
#else
typedef xmlError parser_error;
#endif

static void on_error(void *user, parser_error *error)
{
    scanner *const s = user;
    if (s->status != WF_OK || error->level < XML_ERR_ERROR)
        return;
    const char *const message = error->message ? error->message : "";
    if (error->code == XML_ERR_NO_MEMORY)
        s->status = WF_OUT_OF_MEMORY(s->err);
    else
        s->status = WF_FAIL(
            s->err, WF_ERR_INPUT, ((wf_place){s->file, error->line}),
            "not well-formed XML: %.*s" WF_HINT
            "close every element, put values in plain quotes, and write & as &amp; and < as &lt;",
            (int)strcspn(message, "\n"), message);
}

/* libxml2 takes quadratic time over the attributes of one element, before any callback runs. */
static wf_status check_attribute_counts(scanner *s, const char *bytes, size_t size)
{
    long line = s->ahead.line;
    size_t count = s->ahead.attributes;
    bool after_equals = s->ahead.after_equals;
    for (size_t i = 0; i < size && count <= WF_MOST_XML_ATTRIBUTES; i++) {
        const char c = bytes[i];
        line += c == '\n';
        count = c == '<' ? 0 : count + (after_equals && (c == '"' || c == '\''));
        after_equals = c == '=' || (after_equals && wf_is_space(c));
    }
    s->ahead.line = line;
    s->ahead.attributes = count;
    s->ahead.after_equals = after_equals;
    if (count > WF_MOST_XML_ATTRIBUTES)
        return WF_FAIL(s->err, WF_ERR_TOO_LARGE, ((wf_place){s->file, line}),
                       "an element has more than %d attributes" WF_HINT
                       "check that this is the file you meant",
                       WF_MOST_XML_ATTRIBUTES);
    return WF_OK;
}

/* libxml2 would switch to a wide encoding by itself, in which attributes could not be counted. */
static wf_status check_piece(scanner *s, const char *bytes, size_t size)
{
    const bool starts_well =
        s->ahead.begun || *bytes == '<' || *bytes == '\xEF' || wf_is_space(*bytes);
    s->ahead.begun = true;
    if (!starts_well || memchr(bytes, 0, size))
        return WF_FAIL(s->err, WF_ERR_INPUT, WF_IN_FILE(s->file),
                       "this is not XML in UTF-8" WF_HINT "export the file again");
    return check_attribute_counts(s, bytes, size);
}

/* A failure shows as the end of the input: stopping the parser here would free its buffer. */
static int on_read(void *user, char *to, int room)
{
    scanner *const s = user;
    size_t got = 0;
    if (s->status == WF_OK)
        s->status = s->read(s->source, to, (size_t)room, &got);
    if (s->status == WF_OK && got > 0)
        s->status = check_piece(s, to, got);
    return s->status == WF_OK ? (int)got : 0;
}

static wf_status run(scanner *s)
{
    /* The text is UTF-8, whatever it declares. With no DTD, NOENT expands only &amp; and its kin.
     */
    (void)xmlCtxtUseOptions(s->parser, XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC |
                                           XML_PARSE_BIG_LINES);
    *s->parser->sax = (xmlSAXHandler){.initialized = XML_SAX2_MAGIC,
                                      .startElementNs = on_start,
                                      .endElementNs = on_end,
                                      .characters = on_text,
                                      .ignorableWhitespace = on_text,
                                      .cdataBlock = on_text,
                                      .internalSubset = on_doctype,
                                      .serror = on_error};
    s->parser->userData = s;
    const bool whole = xmlParseDocument(s->parser) == 0;
    xmlFreeParserCtxt(s->parser);
    WF_TRY(s->status);
    return whole ? WF_OK
                 : WF_FAIL(s->err, WF_ERR_INPUT, WF_IN_FILE(s->file),
                           "not well-formed XML" WF_HINT "check that the file is whole");
}

wf_status wf_xml_stream(const char *file, wf_xml_source *read, void *source,
                        const wf_xml_handler *handler, wf_error *err)
{
    scanner s = {file, handler, err, .read = read, .source = source, .ahead = {.line = 1}};
    xmlInitParser();
    s.parser = xmlCreateIOParserCtxt(NULL, NULL, on_read, NULL, &s, XML_CHAR_ENCODING_NONE);
    return s.parser ? run(&s) : WF_OUT_OF_MEMORY(err);
}

wf_status wf_xml_stream_text(const wf_text *text, const wf_xml_handler *handler, wf_error *err)
{
    scanner s = {text->file, handler, err, .ahead = {.line = 1}};
    WF_TRY(check_attribute_counts(&s, text->chars, strlen(text->chars)));

    /* XML allows nothing before its declaration, but pasted text often has blank lines there. */
    const char *const start = wf_skip_space(text->chars);
    xmlInitParser();
    s.parser = xmlCreateMemoryParserCtxt(start, (int)strlen(start));
    if (!s.parser)
        return WF_OUT_OF_MEMORY(err);
    for (const char *at = text->chars; at < start; at++)
        s.parser->input->line += *at == '\n';
    return run(&s);
}
