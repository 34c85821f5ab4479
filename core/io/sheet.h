/* The one reader of tables with named columns: CSV as programs write it and spreadsheets save it.
 */
#ifndef WF_CORE_IO_SHEET_H
#define WF_CORE_IO_SHEET_H

#include "core/io/fields.h"
#include "core/io/heading.h"

enum { WF_SHEET_MOST_WANTED = 32 };

/** Owns nothing: it borrows the text, which it leaves unchanged, and the list of columns. */
typedef struct wf_sheet {
    wf_context *ctx;
    const wf_column *columns;
    size_t column_count;
    int position[WF_SHEET_MOST_WANTED]; /* of each wanted column in a row; -1 if absent */
    double scale[WF_SHEET_MOST_WANTED]; /* from the heading's unit to the quantity's own */
    size_t least_fields, most_fields;   /* that a row may have */
    wf_field_cursor cursor;
    wf_place place; /* of the present row */
    wf_field_row row;
    char point;         /* the decimal mark; NUL until a number shows one */
    long point_line;    /* where it first stood */
    bool point_is_sure; /* some number could not have had it as a mark of thousands */
} wf_sheet;

/** Whether the text has a header that names every required column. */
bool wf_sheet_is_likely(const wf_text *text, const wf_column *columns, size_t count);

/** Finds the separator and the header, and warns of columns that are not in the list. */
wf_status wf_sheet_open(wf_context *ctx, const wf_text *text, const wf_column *columns,
                        size_t count, wf_sheet *sheet);

/** Steps to the next row that is neither empty nor a # note. At the end *found is false, and a file
 *  whose decimal mark stayed in doubt is refused. */
wf_status wf_sheet_next(wf_sheet *sheet, bool *found);

static inline bool wf_sheet_has(const wf_sheet *sheet, size_t column)
{
    return sheet->position[column] >= 0;
}

/** The present row's field; empty if the file has no such column. */
static inline wf_span wf_sheet_field(const wf_sheet *sheet, size_t column)
{
    return wf_sheet_has(sheet, column) ? sheet->row.fields[sheet->position[column]]
                                       : (wf_span){"", 0};
}

/** The field as a number in its quantity's own unit; NAN if it is empty or absent. */
wf_status wf_sheet_number(wf_sheet *sheet, size_t column, double *value);

#endif
