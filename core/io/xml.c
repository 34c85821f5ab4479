#include "core/io/xml.h"

#include <libxml/parser.h>
#include <libxml/parserInternals.h>
#include <string.h>

#include "core/limits.h"
#include "core/strings.h"

typedef struct open_element {
    wf_xml *element, *last_child;
    size_t text_start;
} open_element;

typedef struct builder {
    wf_context *ctx;
    const char *file;
    xmlParserCtxt *parser;
    wf_status status;
    open_element open[WF_MOST_XML_DEPTH + 1]; /* [0] stands for the document */
    size_t depth, elements;
    WF_ARRAY(char) text; /* of all open elements, outermost first */
} builder;

static wf_place here(const builder *b)
{
    return (wf_place){b->file, b->parser->input->line};
}

static void stop(builder *b, wf_status status)
{
    b->status = status;
    xmlStopParser(b->parser);
}

static const char *keep(builder *b, const void *text, size_t length)
{
    const char *const copy = wf_arena_copy(&b->ctx->arena, text, length);
    if (!copy)
        stop(b, WF_OUT_OF_MEMORY(&b->ctx->error));
    return copy;
}

/* libxml2 stands at the end of a start tag. This is the line of the last `word` in that tag that
 * is followed by `follower`, or of the tag's start if word is NULL. */
static wf_place place_in_tag(const builder *b, const char *word, const char *follower)
{
    wf_place place = here(b);
    const char *const base = (const char *)b->parser->input->base;
    const size_t length = word ? strlen(word) : 0;
    for (const char *at = (const char *)b->parser->input->cur; at > base && *at != '<'; at--) {
        if (word && wf_is_space(at[-1]) && strncmp(at, word, length) == 0 &&
            *wf_skip_space(at + length) == *follower)
            break;
        place.line -= at[-1] == '\n';
    }
    return place;
}

/* Each attribute comes as five pointers: name, prefix, namespace, value and the value's end. */
static void keep_attributes(builder *b, wf_xml *element, size_t count, const xmlChar **parts)
{
    wf_setting *const kept = wf_arena_alloc(&b->ctx->arena, count * sizeof *kept);
    if (!kept) {
        stop(b, WF_OUT_OF_MEMORY(&b->ctx->error));
        return;
    }
    element->attributes = kept;
    for (size_t i = 0; i < count && b->status == WF_OK; i++, parts += 5) {
        if (parts[2])
            continue;
        const char *const name = (const char *)parts[0];
        wf_setting *const setting = &kept[element->attribute_count++];
        setting->place = place_in_tag(b, name, "=");
        setting->name = keep(b, name, strlen(name));
        if (setting->name)
            setting->value = keep(b, parts[3], (size_t)(parts[4] - parts[3]));
    }
}

static void on_start(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes)
{
    (void)prefix, (void)uri, (void)namespace_count, (void)namespaces, (void)defaulted_count;
    builder *const b = user;
    if (b->status != WF_OK)
        return;
    if (b->depth == WF_MOST_XML_DEPTH || ++b->elements > WF_MOST_XML_ELEMENTS) {
        stop(b, WF_FAIL(&b->ctx->error, WF_ERR_TOO_LARGE, here(b),
                        "the XML has more than %d levels or %d elements" WF_HINT
                        "check that each element is closed, and that this is the file you meant",
                        WF_MOST_XML_DEPTH, WF_MOST_XML_ELEMENTS));
        return;
    }
    wf_xml *const element = wf_arena_alloc(&b->ctx->arena, sizeof *element);
    if (!element) {
        stop(b, WF_OUT_OF_MEMORY(&b->ctx->error));
        return;
    }
    open_element *const parent = &b->open[b->depth];
    *(parent->last_child ? &parent->last_child->next : &parent->element->first_child) = element;
    parent->last_child = element;
    b->open[++b->depth] = (open_element){element, NULL, b->text.count};
    element->place = place_in_tag(b, NULL, NULL);
    element->name = keep(b, name, strlen((const char *)name));
    if (element->name)
        keep_attributes(b, element, (size_t)attribute_count, attributes);
}

static void on_end(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    (void)name, (void)prefix, (void)uri;
    builder *const b = user;
    if (b->status != WF_OK)
        return;
    const open_element *const closed = &b->open[b->depth--];
    const size_t length = b->text.count - closed->text_start;
    closed->element->text = length ? keep(b, b->text.at + closed->text_start, length) : "";
    b->text.count = closed->text_start;
}

static void on_text(void *user, const xmlChar *chars, int length)
{
    builder *const b = user;
    if (b->status != WF_OK || length <= 0)
        return;
    if (!WF_RESERVE(b->text, b->text.count + (size_t)length)) {
        stop(b, WF_OUT_OF_MEMORY(&b->ctx->error));
        return;
    }
    memcpy(b->text.at + b->text.count, chars, (size_t)length);
    b->text.count += (size_t)length;
}

static void on_doctype(void *user, const xmlChar *name, const xmlChar *public_id,
                       const xmlChar *system_id)
{
    (void)name, (void)public_id, (void)system_id;
    builder *const b = user;
    stop(b, WF_FAIL(&b->ctx->error, WF_ERR_INPUT, here(b),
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
    builder *const b = user;
    if (b->status != WF_OK || error->level < XML_ERR_ERROR)
        return;
    const char *const message = error->message ? error->message : "";
    if (error->code == XML_ERR_NO_MEMORY)
        b->status = WF_OUT_OF_MEMORY(&b->ctx->error);
    else
        b->status = WF_FAIL(
            &b->ctx->error, WF_ERR_INPUT, ((wf_place){b->file, error->line}),
            "not well-formed XML: %.*s" WF_HINT
            "close every element, put values in plain quotes, and write & as &amp; and < as &lt;",
            (int)strcspn(message, "\n"), message);
}

/* libxml2 takes quadratic time over the attributes of one element, before any callback runs. */
static wf_status check_attribute_counts(const wf_text *text, wf_error *err)
{
    wf_place place = {text->file, 1};
    size_t count = 0;
    for (const char *at = text->chars; *at; at++) {
        place.line += *at == '\n';
        if (*at == '<')
            count = 0;
        else if (*at == '=' && strchr("\"'", *wf_skip_space(at + 1)) &&
                 ++count > WF_MOST_XML_ATTRIBUTES)
            return WF_FAIL(err, WF_ERR_TOO_LARGE, place,
                           "an element has more than %d attributes" WF_HINT
                           "check that this is the file you meant",
                           WF_MOST_XML_ATTRIBUTES);
    }
    return WF_OK;
}

bool wf_xml_is_likely(const wf_text *text)
{
    return *wf_skip_space(text->chars) == '<';
}

wf_status wf_xml_parse(wf_context *ctx, const wf_text *text, const wf_xml **root)
{
    if (!wf_xml_is_likely(text))
        return WF_FAIL(&ctx->error, WF_ERR_INPUT, WF_IN_FILE(text->file),
                       "the file is %s" WF_HINT
                       "it should start with an element such as <job> or <cell>",
                       text->size ? "not XML" : "empty");
    WF_TRY(check_attribute_counts(text, &ctx->error));

    /* XML allows nothing before its declaration, but pasted text often has blank lines there. */
    const char *const start = wf_skip_space(text->chars);
    wf_xml document = {0};
    builder b = {.ctx = ctx, .open = {{.element = &document}}};
    b.file = wf_arena_copy(&ctx->arena, text->file, strlen(text->file));
    xmlInitParser();
    b.parser = b.file ? xmlCreateMemoryParserCtxt(start, (int)strlen(start)) : NULL;
    if (!b.parser)
        return WF_OUT_OF_MEMORY(&ctx->error);
    for (const char *at = text->chars; at < start; at++)
        b.parser->input->line += *at == '\n';

    /* The text is UTF-8 by now, whatever it declares. With no DTD, NOENT expands only &amp; and
     * its kin. */
    (void)xmlCtxtUseOptions(b.parser, XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC |
                                          XML_PARSE_BIG_LINES);
    *b.parser->sax = (xmlSAXHandler){.initialized = XML_SAX2_MAGIC,
                                     .startElementNs = on_start,
                                     .endElementNs = on_end,
                                     .characters = on_text,
                                     .ignorableWhitespace = on_text,
                                     .cdataBlock = on_text,
                                     .internalSubset = on_doctype,
                                     .serror = on_error};
    b.parser->userData = &b;
    const bool whole = xmlParseDocument(b.parser) == 0 && document.first_child;
    xmlFreeParserCtxt(b.parser);
    WF_RELEASE(b.text);
    WF_TRY(b.status);
    if (!whole)
        return WF_FAIL(&ctx->error, WF_ERR_INPUT, WF_IN_FILE(text->file),
                       "not well-formed XML" WF_HINT "check that the file is whole");
    *root = document.first_child;
    return WF_OK;
}

wf_status wf_xml_read(wf_context *ctx, const char *path, const wf_xml **root)
{
    wf_text text;
    wf_status status = wf_text_read(ctx, path, WF_MOST_XML_BYTES, &text);
    if (status == WF_OK)
        status = wf_xml_parse(ctx, &text, root);
    wf_text_free(&text);
    return status;
}
