#include "core/suggest.h"

#include <string.h>

#include "core/strings.h"

enum { LONGEST = 48, MOST_LISTED = 14 };

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Edits that turn a into b, ignoring case; a swap of neighbours counts as one. */
static size_t edit_distance(const char *a, const char *b)
{
    const size_t rows = least(strlen(a), LONGEST), columns = least(strlen(b), LONGEST);
    size_t edits[LONGEST + 1][LONGEST + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i && j) {
                best = least(edits[i - 1][j], edits[i][j - 1]) + 1;
                best =
                    least(best, edits[i - 1][j - 1] + (wf_lower(a[i - 1]) != wf_lower(b[j - 1])));
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = least(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = best;
        }
    return edits[rows][columns];
}

void wf_suggestion_offer(wf_suggestion *suggestion, const char *name)
{
    size_t distance = edit_distance(suggestion->typed, name);
    /* A part of a name is a near miss however much is missing: "height" for "layer-height". */
    if (strlen(suggestion->typed) >= 3 && strstr(name, suggestion->typed))
        distance = least(distance, 2);
    if (!suggestion->nearest || distance < suggestion->distance) {
        suggestion->nearest = name;
        suggestion->distance = distance;
    }
    suggestion->offered++;
    wf_append_listed(suggestion->choices, sizeof suggestion->choices, name);
}

void wf_suggestion_report(const wf_suggestion *suggestion, wf_status code, const char *what,
                          const char *prefix, wf_place place, wf_error *err)
{
    const char *const typed = suggestion->typed;
    const bool close = suggestion->distance <= 1 + strlen(typed) / 3;
    if (!suggestion->nearest)
        wf_error_set(err, code, place,
                     "unknown %s '%s%.80s'" WF_HINT "remove it; none is allowed here", what, prefix,
                     typed);
    else if (close || suggestion->offered > MOST_LISTED)
        wf_error_set(err, code, place, "unknown %s '%s%.80s'" WF_HINT "%s '%s%s'%s", what, prefix,
                     typed, close ? "did you mean" : "the nearest name is", prefix,
                     suggestion->nearest, close ? "?" : "");
    else
        wf_error_set(err, code, place, "unknown %s '%s%.80s'" WF_HINT "choose from: %s", what,
                     prefix, typed, suggestion->choices);
}
