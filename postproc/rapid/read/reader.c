/* What every part of the reader needs: tokens, messages, strings, scratch values and limits. */
#include "postproc/rapid/read/reader.h"

#include <stdio.h>

#include "core/strings.h"

enum { STACK_SIZE = 1 << 20, STRING_STEPS = 40, STEPS_PER_REPORT = 1 << 20 };

void wf_report_unexpected(wf_reader *r, const char *wanted)
{
    const wf_lexer *const lexer = &r->now.lexer;
    const int shown = lexer->length < 60 ? lexer->length : 60;
    if (lexer->token == WF_TOKEN_BAD)
        (void)WF_REFUSE(r, "%s: %.*s" WF_HINT "correct it", lexer->problem, shown, lexer->text);
    else if (lexer->token == WF_TOKEN_END)
        (void)WF_REFUSE_AT(r, ((wf_place){r->now.module->file, r->now.last_line}),
                           "the file ends where %s should follow" WF_HINT
                           "check that it was copied whole",
                           wanted);
    else
        (void)WF_REFUSE(r, "expected %s, not '%.*s'" WF_HINT "%s", wanted, shown, lexer->text,
                        lexer->token >= WF_KEY_ALIAS
                            ? "that is a reserved word; check the lines before it too"
                            : "look for a missing comma, bracket or argument");
}

wf_status wf_expect(wf_reader *r, int token)
{
    if (wf_accept(r, token))
        return WF_OK;
    if (token == ';' && r->now.lexer.line > r->now.last_line)
        return WF_REFUSE_AT(r, ((wf_place){r->now.module->file, r->now.last_line}),
                            "the statement has no ';'" WF_HINT "add one at its end");
    const char *const spelling = wf_token_spelling(token);
    const char sign[] = {'\'', (char)token, '\'', '\0'};
    return WF_UNEXPECTED(r, spelling ? spelling : sign);
}

wf_name wf_name_of(const wf_lexer *lexer)
{
    wf_name name = {{0}};
    if (lexer->token == WF_TOKEN_NAME)
        memcpy(name.text, lexer->text, (size_t)lexer->length);
    return name;
}

wf_status wf_read_name(wf_reader *r, wf_name *name)
{
    *name = wf_name_of(&r->now.lexer);
    return wf_accept(r, WF_TOKEN_NAME) ? WF_OK : WF_UNEXPECTED(r, "a name");
}

void wf_note_fault(wf_reader *r)
{
    /* The error holds a copy of the file's name, and the fault needs one that lasts. */
    const wf_error *const err = &r->ctx->error;
    wf_place place = {r->now.module->file ? r->now.module->file : r->path, err->line};
    for (const wf_module *module = r->modules; module; module = module->older)
        if (strcmp(module->file, err->file) == 0)
            place.file = module->file;
    wf_replay_fault(r->replay, WF_FAULT_SYNTAX, place, "%s" WF_HINT "%s", err->cause, err->hint);
}

static bool closes_routine(int token)
{
    return token == WF_TOKEN_END || token == WF_KEY_ENDPROC || token == WF_KEY_ENDFUNC ||
           token == WF_KEY_ENDTRAP || token == WF_KEY_ENDMODULE;
}

wf_status wf_recover(wf_reader *r, wf_status status)
{
    if (status != WF_ERR_FAULT || r->running)
        return status;
    wf_note_fault(r);
    /* A keyword at the start of a line is no part of the broken statement. */
    while (!closes_routine(wf_token(r)) &&
           !(wf_token(r) >= WF_KEY_ALIAS && r->now.lexer.line > r->now.last_line) &&
           !wf_accept(r, ';'))
        wf_advance(r);
    return WF_OK;
}

wf_status wf_pass_over(wf_reader *r)
{
    for (size_t depth = 0;; wf_advance(r)) {
        const int token = wf_token(r);
        const bool closes = token == ')' || token == ']' || token == '}';
        if (depth == 0 && (closes || token == ';'))
            return WF_OK;
        if (closes_routine(token) || token == WF_TOKEN_BAD || token == ';')
            return WF_UNEXPECTED(r, depth ? "a closing bracket" : "';'");
        depth += token == '(' || token == '[' || token == '{';
        depth -= closes;
    }
}

wf_status wf_warn_once(wf_reader *r, const char *kind, wf_place place, const char *format, ...)
{
    /* No string of a program holds a line end, so the table of strings can hold the places too. */
    char text[512];
    double index;
    bool is_new;
    (void)snprintf(text, sizeof text, "\n%ld %s %.400s", place.line, kind,
                   place.file ? wf_path_name(place.file) : "");
    WF_TRY(wf_intern(r, text, &index, &is_new));
    if (!is_new || r->warnings++ >= WF_MOST_LISTED_WARNINGS)
        return WF_OK;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    wf_warn(r->ctx, kind, place, "%s", text);
    return WF_OK;
}

static uint32_t *slot_for(const wf_reader *r, const char *text)
{
    const size_t mask = r->string_slots.count - 1;
    size_t i = wf_hash(WF_HASH_START, text, strlen(text)) & mask;
    while (r->string_slots.at[i] && strcmp(r->strings.at[r->string_slots.at[i] - 1], text) != 0)
        i = (i + 1) & mask;
    return &r->string_slots.at[i];
}

wf_status wf_intern(wf_reader *r, const char *text, double *index, bool *is_new)
{
    if (2 * r->strings.count >= r->string_slots.count) {
        const size_t count = r->string_slots.count ? 2 * r->string_slots.count : 256;
        if (!WF_RESERVE(r->string_slots, count))
            return WF_OUT_OF_MEMORY(&r->ctx->error);
        r->string_slots.count = count;
        memset(r->string_slots.at, 0, count * sizeof(uint32_t));
        for (size_t i = 0; i < r->strings.count; i++)
            *slot_for(r, r->strings.at[i]) = (uint32_t)i + 1;
    }
    r->steps.done += STRING_STEPS;
    uint32_t *const slot = slot_for(r, text);
    if (is_new)
        *is_new = *slot == 0;
    if (*slot == 0) {
        const char *const copy = wf_arena_copy(&r->arena, text, strlen(text));
        if (!copy || !WF_PUSH(r->strings, copy))
            return WF_OUT_OF_MEMORY(&r->ctx->error);
        *slot = (uint32_t)r->strings.count;
    }
    *index = *slot - 1;
    return WF_OK;
}

wf_status wf_make_string(wf_reader *r, const char *text, double *index)
{
    size_t characters = 0;
    for (const char *at = text; *at; at++)
        characters += ((unsigned char)*at & 0xC0) != 0x80;
    if (characters > WF_LONGEST_STRING || strlen(text) > (size_t)4 * WF_LONGEST_STRING)
        return WF_REFUSE(r, "a string has at most %d characters: \"%.40s...\"" WF_HINT "shorten it",
                         WF_LONGEST_STRING, text);
    return wf_intern(r, text, index, NULL);
}

const char *wf_string_at(const wf_reader *r, const double *index)
{
    return r->strings.at[(size_t)*index];
}

wf_status wf_push(wf_reader *r, const wf_type *type, wf_value *out)
{
    if (!r->stack && !(r->stack = malloc(STACK_SIZE * sizeof *r->stack)))
        return WF_OUT_OF_MEMORY(&r->ctx->error);
    if (type->size > STACK_SIZE - r->stack_used)
        return WF_REFUSE(r,
                         "the statement passes the limit of %d numbers" WF_HINT
                         "give a large array its values where it is declared",
                         STACK_SIZE);
    *out = (wf_value){.type = type, .at = r->stack + r->stack_used};
    memset(out->at, 0, type->size * sizeof *out->at);
    r->stack_used += type->size;
    r->steps.done += type->size / 16;
    return WF_OK;
}

wf_status wf_descend(wf_reader *r)
{
    if (r->nesting >= WF_MOST_RAPID_NESTING)
        return WF_REFUSE(r,
                         "calls, blocks and brackets pass the limit of %d levels" WF_HINT
                         "look for a routine that calls itself without end",
                         WF_MOST_RAPID_NESTING);
    r->nesting++;
    return WF_OK;
}

wf_status wf_count_steps(wf_reader *r)
{
    wf_steps *const steps = &r->steps;
    if (r->now.module == r->main_module && r->now.live)
        r->progress = (size_t)(r->now.lexer.text - r->main_module->text.chars);
    if (steps->done - steps->reported > STEPS_PER_REPORT) {
        steps->reported = steps->done;
        WF_TRY(wf_progress(r->ctx, "simulating", r->progress, r->progress_total + 1));
    }
    if (!r->running)
        return WF_OK;
    const size_t taken = steps->done - steps->counted;
    steps->counted = steps->done;
    steps->idle += taken;
    steps->open += steps->open_depth ? taken : 0;
    if (steps->idle > steps->allowed || steps->open > steps->allowed)
        return WF_REFUSE(r,
                         "the program has not ended after the limit of %d steps %s" WF_HINT
                         "a loop may be endless, or wait for an input; let it run once",
                         WF_MOST_RAPID_OPEN_STEPS,
                         steps->idle > steps->allowed ? "without a move"
                                                      : "under WHILE, GOTO or recursion");
    if (steps->done > WF_MOST_RAPID_STEPS)
        return WF_REFUSE(r,
                         "the program has not ended after the limit of %d steps" WF_HINT
                         "simulate it in parts",
                         WF_MOST_RAPID_STEPS);
    return WF_OK;
}
