#include "core/io/sheet.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "core/number.h"
#include "core/strings.h"

enum { LINES_SEARCHED = 200, LONGEST_NUMBER = 64 };

#define SEPARATORS ",;\t| "
#define TYPESET_MINUS "\xE2\x88\x92"

/* The index of the wanted column that a heading names, or `count`. */
static size_t column_named(wf_span heading, const wf_column *columns, size_t count, double *scale)
{
    size_t c = 0;
    while (c < count && !wf_heading_names(heading, &columns[c], scale))
        c++;
    return c;
}

/* How many wanted columns the row at the cursor names; 0 unless all required ones are there. */
static size_t header_score(wf_field_cursor cursor, const wf_column *columns, size_t count)
{
    wf_field_row row;
    if (!wf_fields_split(&cursor, &row))
        return 0;
    bool named[WF_SHEET_MOST_WANTED + 1] = {0};
    double scale;
    for (size_t i = 0; i < row.count; i++)
        named[column_named(row.fields[i], columns, count, &scale)] = true;
    size_t score = 0;
    for (size_t c = 0; c < count; c++) {
        if (columns[c].required && !named[c])
            return 0;
        score += named[c];
    }
    return score;
}

static bool starts_with_number(const char *line)
{
    return wf_is_digit(line[strspn(line, SEPARATORS "\"+-.")]);
}

/* Of the lines before the numbers, the header is the one that names most columns, so that a title
 * which speaks of x, y and z is not taken for it. */
static bool find_header(const wf_text *text, const wf_column *columns, size_t count,
                        wf_field_cursor *header)
{
    assert(count <= WF_SHEET_MOST_WANTED);
    char separators[] = SEPARATORS;
    size_t best = 0;
    for (wf_field_cursor line = {text->chars, 1}; *line.at && line.line <= LINES_SEARCHED;
         wf_fields_skip_line(&line)) {
        if (best && starts_with_number(line.at))
            break;
        const char *const declared = line.at + (*line.at == '"');
        if (wf_starts_with_word(declared, "sep=") && declared[4] && !strchr("\"\n", declared[4])) {
            separators[0] = declared[4];
            separators[1] = '\0';
            continue;
        }
        /* Numerical libraries write their header as a note. */
        wf_field_cursor tried = {line.at + (line.at[0] == '#'), line.line};
        for (size_t i = strlen(separators); i-- > 0;) {
            tried.separator = separators[i];
            const size_t score = header_score(tried, columns, count);
            if (score && score >= best) {
                best = score;
                *header = tried;
            }
        }
    }
    return best > 0;
}

bool wf_sheet_is_likely(const wf_text *text, const wf_column *columns, size_t count)
{
    wf_field_cursor header;
    return find_header(text, columns, count, &header);
}

static wf_status no_header(const wf_sheet *sheet, const wf_text *text)
{
    char names[200] = "";
    for (size_t c = 0; c < sheet->column_count; c++)
        if (sheet->columns[c].required)
            wf_append_listed(names, sizeof names, sheet->columns[c].name);
    return WF_FAIL(&sheet->ctx->error, WF_ERR_INPUT, WF_IN_FILE(text->file),
                   "%s names the columns %s" WF_HINT
                   "put a header with those names above the numbers, and save the table as CSV",
                   text->size ? "no line near the top" : "the file is empty, so nothing", names);
}

static wf_status take_heading(wf_sheet *sheet, size_t position, char *unknown, size_t size)
{
    const wf_span heading = sheet->row.fields[position];
    double scale = 1;
    const size_t c = column_named(heading, sheet->columns, sheet->column_count, &scale);
    if (c == sheet->column_count) {
        char shown[80];
        (void)snprintf(shown, sizeof shown, "'%.*s'", WF_SHOW_SPAN(heading));
        if (heading.length)
            wf_append_listed(unknown, size, shown);
        return WF_OK;
    }
    const wf_column *const column = &sheet->columns[c];
    if (wf_sheet_has(sheet, c))
        return WF_FAIL(&sheet->ctx->error, WF_ERR_INPUT, sheet->place,
                       "columns %d and %zu are both '%s'" WF_HINT "remove or rename one",
                       sheet->position[c] + 1, position + 1, column->name);
    if (isnan(scale))
        return WF_FAIL(&sheet->ctx->error, WF_ERR_INPUT, sheet->place,
                       "the heading '%.*s' has no unit that Weft knows for it" WF_HINT
                       "head the column '%s'%s%s",
                       WF_SHOW_SPAN(heading), column->name,
                       column->quantity == WF_PLAIN ? "" : ", with its numbers in ",
                       wf_quantity_unit(column->quantity));
    sheet->position[c] = (int)position;
    sheet->scale[c] = scale;
    sheet->least_fields = position + 1;
    return WF_OK;
}

/* Units may stand in a row of their own, below the names. */
static void take_row_of_units(wf_sheet *sheet)
{
    wf_field_cursor cursor = sheet->cursor;
    if (!wf_fields_split(&cursor, &sheet->row) || sheet->row.count < sheet->least_fields)
        return;
    double scales[WF_SHEET_MOST_WANTED];
    for (size_t c = 0; c < sheet->column_count; c++) {
        const wf_span unit = wf_sheet_field(sheet, c);
        scales[c] = unit.length && !wf_span_is(unit, "-")
                        ? wf_unit_scale(unit, sheet->columns[c].quantity)
                        : sheet->scale[c];
        if (isnan(scales[c]) || (sheet->scale[c] != 1 && sheet->scale[c] != scales[c]))
            return;
    }
    memcpy(sheet->scale, scales, sheet->column_count * sizeof *scales);
    sheet->cursor = cursor;
}

wf_status wf_sheet_open(wf_context *ctx, const wf_text *text, const wf_column *columns,
                        size_t count, wf_sheet *sheet)
{
    *sheet = (wf_sheet){.ctx = ctx, .columns = columns, .column_count = count};
    if (!find_header(text, columns, count, &sheet->cursor))
        return no_header(sheet, text);
    for (size_t c = 0; c < count; c++) {
        sheet->position[c] = -1;
        sheet->scale[c] = 1;
    }
    sheet->place = (wf_place){text->file, sheet->cursor.line};
    (void)wf_fields_split(&sheet->cursor, &sheet->row);
    sheet->most_fields = sheet->row.filled;
    if (sheet->most_fields > WF_MOST_TABLE_COLUMNS)
        return WF_FAIL(&ctx->error, WF_ERR_TOO_LARGE, sheet->place,
                       "the table has %zu columns, and the limit is %d" WF_HINT
                       "remove those that are not needed",
                       sheet->most_fields, WF_MOST_TABLE_COLUMNS);
    char unknown[300] = "";
    for (size_t i = 0; i < sheet->most_fields; i++)
        WF_TRY(take_heading(sheet, i, unknown, sizeof unknown));
    if (*unknown)
        wf_warn(ctx, "column", sheet->place, "unknown columns are passed over: %s", unknown);
    take_row_of_units(sheet);
    return WF_OK;
}

/* Semicolons part the columns where the comma is the decimal mark, and commas where it is not. */
static wf_status check_point(const wf_sheet *sheet)
{
    const bool semicolons = sheet->cursor.separator == ';';
    const wf_place place = {sheet->place.file, sheet->point_line};
    if (sheet->point_is_sure)
        return WF_OK;
    if (sheet->point == ',' && !semicolons)
        return WF_FAIL(&sheet->ctx->error, WF_ERR_INPUT, place,
                       "the commas in the numbers could mark decimals or thousands" WF_HINT
                       "save the file with decimal points, and with no mark for thousands");
    if (sheet->point == '.' && semicolons)
        wf_warn(sheet->ctx, "number", place,
                "the points in the numbers are read as decimal points; if they mark thousands, "
                "save the file without them");
    return WF_OK;
}

/* What a spreadsheet shows in place of a number (#N/A, #REF!, ###) is damage, not a note. */
static bool is_note(const char *line)
{
    return line[0] == '#' &&
           !(line[1] >= 'A' && line[1] <= 'Z' && line[2] >= '/' && line[2] <= 'Z') &&
           strncmp(line, "###", 3) != 0;
}

wf_status wf_sheet_next(wf_sheet *sheet, bool *found)
{
    wf_error *const err = &sheet->ctx->error;
    const wf_field_row *const row = &sheet->row;
    for (*found = false; !*found;) {
        if (!*sheet->cursor.at)
            return check_point(sheet);
        sheet->place.line = sheet->cursor.line;
        if (is_note(sheet->cursor.at)) {
            wf_fields_skip_line(&sheet->cursor);
            continue;
        }
        if (!wf_fields_split(&sheet->cursor, &sheet->row))
            return WF_FAIL(err, WF_ERR_INPUT, sheet->place,
                           "a quoted field does not end with its closing quote" WF_HINT
                           "put quotes round the whole field, and double any within it");
        *found = row->filled > 0;
    }
    if (row->filled > sheet->most_fields)
        return WF_FAIL(err, WF_ERR_INPUT, sheet->place,
                       "this row has %zu fields, but the header has %zu" WF_HINT
                       "give each column a heading; with decimal commas, part them by semicolons",
                       row->filled, sheet->most_fields);
    if (row->count < sheet->least_fields)
        return WF_FAIL(err, WF_ERR_INPUT, sheet->place,
                       "this row has %zu of the header's %zu fields" WF_HINT
                       "complete it with the header's separator, or start it with # as a note",
                       row->count, sheet->most_fields);
    return WF_OK;
}

/* As in 1,234: one to three digits that do not start with 0, the mark, and three more. */
static bool could_mark_thousands(const char *number, const char *mark, const char *end)
{
    number += *number == '-' || *number == '+';
    return *number != '0' && mark - number >= 1 && mark - number <= 3 && end - mark == 4 &&
           wf_is_digit(mark[2]);
}

static wf_status note_point(wf_sheet *sheet, size_t column, wf_span number, const char *mark)
{
    if (!sheet->point) {
        sheet->point = *mark;
        sheet->point_line = sheet->place.line;
    }
    if (*mark != sheet->point)
        return WF_FAIL(&sheet->ctx->error, WF_ERR_INPUT, sheet->place,
                       "%s is '%.*s', but line %ld has '%c' in a number" WF_HINT
                       "use one decimal mark throughout, and no mark for thousands",
                       sheet->columns[column].name, WF_SHOW_SPAN(number), sheet->point_line,
                       sheet->point);
    sheet->point_is_sure =
        sheet->point_is_sure || !could_mark_thousands(number.at, mark, number.at + number.length);
    return WF_OK;
}

/* The slower way, which finds the decimal mark and says what is wrong. */
static wf_status read_unsure_number(wf_sheet *sheet, size_t column, wf_span field, double *value)
{
    /* A copy, since the separator that follows the field may be a decimal mark too. */
    char number[LONGEST_NUMBER];
    const bool typeset = *field.at == *TYPESET_MINUS && strncmp(field.at, TYPESET_MINUS, 3) == 0;
    const char *mark = NULL;
    size_t length = 0, i = typeset ? 3 : 0;
    if (typeset)
        number[length++] = '-';
    for (; i < field.length && length + 1 < sizeof number; i++, length++) {
        number[length] = field.at[i];
        if (field.at[i] == '.' || field.at[i] == ',')
            mark = &number[length];
    }
    number[length] = '\0';
    if (i < field.length || wf_number_read(number, *(mark ? mark : "."), value) != number + length)
        return WF_FAIL(&sheet->ctx->error, WF_ERR_INPUT, sheet->place,
                       "%s is '%.*s', which is not a number" WF_HINT
                       "write it like 1234.5, with no unit and no mark for thousands",
                       sheet->columns[column].name, WF_SHOW_SPAN(field));
    *value *= sheet->scale[column];
    return mark ? note_point(sheet, column, (wf_span){number, length}, mark) : WF_OK;
}

wf_status wf_sheet_number(wf_sheet *sheet, size_t column, double *value)
{
    const wf_span field = wf_sheet_field(sheet, column);
    *value = NAN;
    if (field.length == 0)
        return WF_OK;
    if (sheet->point_is_sure &&
        wf_number_read(field.at, sheet->point, value) == field.at + field.length) {
        *value *= sheet->scale[column];
        return WF_OK;
    }
    return read_unsure_number(sheet, column, field, value);
}
