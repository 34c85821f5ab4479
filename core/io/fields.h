/* Splits the rows of a table into fields, with the quoting of RFC 4180. */
#ifndef WF_CORE_IO_FIELDS_H
#define WF_CORE_IO_FIELDS_H

#include "core/io/text.h"
#include "core/limits.h"

/** A piece of a longer text. */
typedef struct wf_span {
    const char *at;
    size_t length;
} wf_span;

typedef struct wf_field_cursor {
    const char *at; /* the start of the next row, in decoded text */
    long line;      /* of that row */
    char separator; /* a space stands for any run of blanks */
} wf_field_cursor;

typedef struct wf_field_row {
    wf_span fields[WF_MOST_TABLE_COLUMNS]; /* without quotes or padding; a doubled quote stays */
    size_t count;                          /* kept in `fields` */
    size_t filled;                         /* up to the last that is not empty, kept or not */
} wf_field_row;

/** Takes one row. False if a quote is not closed, or text follows it. */
bool wf_fields_split(wf_field_cursor *cursor, wf_field_row *row);

void wf_fields_skip_line(wf_field_cursor *cursor);

/** Without blanks, no-break spaces among them, at either end. */
wf_span wf_span_trim(wf_span span);

/** Ignores the case of ASCII letters. */
bool wf_span_is(wf_span span, const char *word);

/** The arguments of "%.*s" that show a span, or the start of a long one. */
#define WF_SHOW_SPAN(span) (int)((span).length < 60 ? (span).length : 60), (span).at

#endif
