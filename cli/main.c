#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/cli.h"
#include "core/version.h"

static volatile sig_atomic_t interrupted;

static void note_signal(int number)
{
    interrupted = number;
}

/* The run stops at its next progress report and removes its drafts. A second signal kills at once.
 */
static void catch_signals(void)
{
    const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction action = {.sa_handler = note_signal, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < WF_COUNT(endings); i++) {
        struct sigaction before;
        if (sigaction(endings[i], NULL, &before) == 0 &&
            before.sa_handler != SIG_IGN) /* as under nohup */
            (void)sigaction(endings[i], &action, NULL);
    }
    (void)signal(SIGXFSZ, SIG_IGN); /* a write then fails, and is reported */
}

static void print_error(const wf_error *err)
{
    if (err->file[0] && err->line)
        (void)fprintf(stderr, "%s:%ld: ", err->file, err->line);
    else
        (void)fprintf(stderr, "%s: ", err->file[0] ? err->file : "weft");
    (void)fprintf(stderr, "error: %s\n", err->cause);
    if (err->hint[0])
        (void)fprintf(stderr, "  hint: %s\n", err->hint);
}

static bool print_outcome(const wf_context *ctx, wf_status status, bool as_json,
                          wf_summary *summary)
{
    for (size_t i = 0; !as_json && i < ctx->warnings.count; i++)
        (void)fprintf(stderr, "warning: %s\n", ctx->warnings.at[i].message);
    if (status != WF_OK)
        print_error(&ctx->error);
    if (!as_json)
        return !summary->text.count || fputs(summary->text.at, stdout) >= 0;
    wf_summary_close(summary, ctx, status);
    char *const json = wf_summary_json(summary);
    const bool printed = json && puts(json) >= 0;
    free(json);
    return printed;
}

static wf_status run(wf_context *ctx, const wf_arguments *arguments, wf_summary *summary)
{
    if (arguments->version) {
        wf_summary_string(summary, NULL, "version", WF_VERSION);
        wf_summary_verbatim(summary, "weft " WF_VERSION "\n");
        return WF_OK;
    }
    const char *const terminal = getenv("TERM");
    wf_progress_bar bar = {.enabled = isatty(STDERR_FILENO) &&
                                      !(terminal && strcmp(terminal, "dumb") == 0),
                           .interrupted = &interrupted};
    ctx->progress = wf_progress_bar_draw;
    ctx->progress_user = &bar;
    catch_signals();
    const wf_status status = wf_command_run(ctx, arguments->command, &arguments->request, summary);
    wf_progress_bar_clear(&bar);
    ctx->progress_user = NULL;
    return status;
}

int main(int argc, char *argv[])
{
    wf_context ctx = {0};
    wf_summary summary = {0};
    wf_arguments arguments;
    wf_status status = wf_arguments_parse(&ctx, argc, argv, &arguments);
    bool printed = true;
    if (status == WF_OK && arguments.help) {
        wf_print_help(arguments.command);
    } else {
        if (status == WF_OK)
            status = run(&ctx, &arguments, &summary);
        printed = print_outcome(&ctx, status, arguments.json, &summary);
    }
    if (fflush(stdout) != 0 || !printed) {
        (void)fputs("weft: error: cannot print the summary\n", stderr);
        status = status == WF_OK ? WF_ERR_SYSTEM : status;
    }
    wf_summary_free(&summary);
    wf_request_free(&arguments.request);
    wf_context_free(&ctx);
    if (interrupted && status != WF_OK)
        (void)raise(interrupted); /* so that a calling script stops too */
    return wf_status_exit(status);
}
