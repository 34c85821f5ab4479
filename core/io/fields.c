#include "core/io/fields.h"

#include <string.h>

#include "core/strings.h"

static bool is_no_break_space(const char *at)
{
    return at[0] == '\xC2' && at[1] == '\xA0';
}

wf_span wf_span_trim(wf_span span)
{
    const char *at = span.at, *end = at + span.length;
    while (at < end && (wf_is_space(*at) || (end - at > 1 && is_no_break_space(at))))
        at += wf_is_space(*at) ? 1 : 2;
    while (at < end && (wf_is_space(end[-1]) || (end - at > 1 && is_no_break_space(end - 2))))
        end -= wf_is_space(end[-1]) ? 1 : 2;
    return (wf_span){at, (size_t)(end - at)};
}

bool wf_span_is(wf_span span, const char *word)
{
    size_t i = 0;
    while (i < span.length && wf_lower(span.at[i]) == wf_lower(word[i]))
        i++;
    return i == span.length && !word[i];
}

static bool may_be_blank(char c)
{
    return (unsigned char)c <= ' ' || (unsigned char)c >= 0x80;
}

static const char *skip_padding(const char *at, char separator)
{
    while (*at == ' ' || (*at == '\t' && separator != '\t'))
        at++;
    return at;
}

static bool ends_field(char c, char separator)
{
    if ((unsigned char)c > '\n')
        return c == separator;
    return c == separator || c == '\n' || c == '\0' || (c == '\t' && separator == ' ');
}

/* From an opening quote to its closing one, or to the end of the text. */
static const char *closing_quote(const char *at, long *line)
{
    for (at++; *at && (*at != '"' || at[1] == '"'); at += 1 + (*at == '"'))
        *line += *at == '\n';
    return at;
}

bool wf_fields_split(wf_field_cursor *cursor, wf_field_row *row)
{
    const char separator = cursor->separator, *at = cursor->at;
    row->count = row->filled = 0;
    for (size_t index = 0;; index++) {
        at = skip_padding(at, separator);
        wf_span field = {at, 0};
        if (*at == '"') {
            const char *const end = closing_quote(at, &cursor->line);
            if (!*end)
                return false;
            field = (wf_span){at + 1, (size_t)(end - at - 1)};
            at = separator == ' ' ? end + 1 : skip_padding(end + 1, separator);
            if (!ends_field(*at, separator))
                return false;
        } else {
            while (!ends_field(*at, separator))
                at++;
            field.length = (size_t)(at - field.at);
        }
        if (field.length && (may_be_blank(*field.at) || may_be_blank(field.at[field.length - 1])))
            field = wf_span_trim(field);
        if (index < WF_MOST_TABLE_COLUMNS)
            row->fields[row->count++] = field;
        if (field.length)
            row->filled = index + 1;
        if (*at == '\n' || !*at)
            break;
        at++;
    }
    cursor->at = at + (*at == '\n');
    cursor->line++;
    return true;
}

void wf_fields_skip_line(wf_field_cursor *cursor)
{
    cursor->at += strcspn(cursor->at, "\n");
    cursor->at += *cursor->at == '\n';
    cursor->line++;
}
