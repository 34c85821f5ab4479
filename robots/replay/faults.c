#include <stdio.h>
#include <string.h>

#include "core/limits.h"
#include "core/strings.h"
#include "robots/replay/replay.h"

const char *wf_fault_kind_name(wf_fault_kind kind)
{
    static const char *const NAMES[WF_FAULT_KINDS] = {"syntax",        "reach",       "limit",
                                                      "configuration", "singularity", "speed",
                                                      "collision",     "extrusion"};
    return NAMES[kind];
}

void wf_replay_fault(wf_replay *replay, wf_fault_kind kind, wf_place place, const char *format, ...)
{
    for (size_t i = 0; i < replay->faults.count; i++) {
        const wf_fault *const listed = &replay->faults.at[i];
        if (listed->kind == kind && listed->place.line == place.line &&
            listed->place.file == place.file)
            return;
    }
    if (replay->fault_counts[kind]++ >= WF_MOST_LISTED_FAULTS)
        return;
    char text[2048];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    char *const mark = strrchr(text, WF_HINT[0]);
    if (mark)
        *mark = '\0';
    wf_fault fault = {.kind = kind, .place = place};
    wf_copy_printable(fault.message, sizeof fault.message, text);
    wf_copy_printable(fault.hint, sizeof fault.hint, mark ? mark + 1 : "");
    replay->ctx->lost_note |= !WF_PUSH(replay->faults, fault);
}

size_t wf_replay_fault_count(const wf_replay *replay)
{
    size_t count = 0;
    for (int kind = 0; kind < WF_FAULT_KINDS; kind++)
        count += replay->fault_counts[kind];
    return count;
}
