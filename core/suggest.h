/* "Did you mean": finds the known name nearest to a misspelt one. */
#ifndef WF_CORE_SUGGEST_H
#define WF_CORE_SUGGEST_H

#include "core/error.h"

/** Set `typed`, zero the rest, and offer each known name in turn. */
typedef struct wf_suggestion {
    const char *typed;
    const char *nearest;
    size_t distance, offered;
    char choices[360];
} wf_suggestion;

void wf_suggestion_offer(wf_suggestion *suggestion, const char *name);

/** Fills *err with "unknown WHAT", and a hint with the nearest name or else the choices.
 *  `prefix` goes before names in the message, as "--" does for flags. */
void wf_suggestion_report(const wf_suggestion *suggestion, wf_status code, const char *what,
                          const char *prefix, wf_place place, wf_error *err);

#define WF_FAIL_UNKNOWN(err, code, place, suggestion, what, prefix) \
    (wf_suggestion_report((suggestion), (code), (what), (prefix), (place), (err)), (code))

#endif
