/* The command line's parts. */
#ifndef WF_CLI_CLI_H
#define WF_CLI_CLI_H

#include <signal.h>

#include "job/command.h"

/** The switches, which take no value and which no job file holds. */
extern const wf_option WF_SWITCHES[];

typedef struct wf_arguments {
    const wf_command *command; /* NULL if none is named */
    wf_request request;
    bool json, help, version;
} wf_arguments;

/** Sets the switches even if it fails, so that the error can be printed as was asked. */
wf_status wf_arguments_parse(wf_context *ctx, int argc, char *const argv[], wf_arguments *out);

/** Prints one command's help, or with NULL the overview. */
void wf_print_help(const wf_command *command);

/** A zeroed bar is hidden. */
typedef struct wf_progress_bar {
    bool enabled, drawn;
    double drawn_at; /* seconds */
    const volatile sig_atomic_t *interrupted;
} wf_progress_bar;

/** A wf_progress_fn whose user is a wf_progress_bar. */
bool wf_progress_bar_draw(void *user, const char *stage, double fraction);
void wf_progress_bar_clear(wf_progress_bar *bar);

#endif
