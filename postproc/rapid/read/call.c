/* Calls: matching arguments with parameters, and entering routines. */
#include <float.h>

#include "core/strings.h"
#include "postproc/rapid/read/reader.h"

double *wf_argument(const wf_call *call, const char *name)
{
    for (size_t i = 0; i < call->routine->parameter_count; i++)
        if (call->arguments[i].type && call->routine->parameters[i].name.text[0] == name[0] &&
            strcmp(call->routine->parameters[i].name.text, name) == 0)
            return call->arguments[i].at;
    return NULL;
}

static wf_status check_access(wf_reader *r, const wf_parameter *parameter, const wf_value *value)
{
    const wf_access access = value->datum ? value->datum->access : WF_ACCESS_CONST;
    const bool variable = access == WF_ACCESS_VAR || access == WF_ACCESS_VALUE;
    if (parameter->access == WF_ACCESS_VALUE || access == WF_ACCESS_INOUT ||
        (variable && parameter->access != WF_ACCESS_PERS) ||
        (access == WF_ACCESS_PERS && parameter->access != WF_ACCESS_VAR))
        return WF_OK;
    const char *const wanted = parameter->access == WF_ACCESS_PERS  ? "PERS"
                               : parameter->access == WF_ACCESS_VAR ? "VAR"
                                                                    : "VAR or PERS";
    return WF_REFUSE_AT(r, ((wf_place){r->now.module->file, r->now.last_line}),
                        "the argument for %s must be a %s" WF_HINT
                        "declare it as %s %s, and give its name",
                        parameter->name.text, wanted, wanted, parameter->type->name);
}

static wf_status read_argument(wf_reader *r, const wf_parameter *parameter, wf_value *out)
{
    WF_TRY(wf_read_as(r, parameter->type, out));
    return check_access(r, parameter, out);
}

/* Reads the name of one of the current routine's own parameters, which may be left out. */
static wf_status read_own_parameter(wf_reader *r, wf_symbol **out)
{
    const wf_name name = wf_name_of(&r->now.lexer);
    if (wf_token(r) != WF_TOKEN_NAME)
        return WF_UNEXPECTED(r, "a parameter's name");
    *out = wf_symbol_find(r, &name);
    if (!*out || !(*out)->frame || (*out)->kind != WF_SYMBOL_DATUM)
        return WF_REFUSE(r, "'%s' is no parameter of this routine" WF_HINT "name an optional one",
                         name.text);
    return WF_OK;
}

/* \Name, \Name:=value, or \Name?parameter. `next` is the first parameter still open. */
static wf_status read_optional(wf_reader *r, wf_call *call, size_t next)
{
    const wf_symbol *const routine = call->routine;
    const wf_parameter *const list = routine->parameters;
    wf_name name;
    WF_TRY(wf_read_name(r, &name));
    size_t i = next;
    while (i < routine->parameter_count && list[i].optional &&
           !wf_same_word(list[i].name.text, name.text))
        i++;
    if (i == routine->parameter_count || !list[i].optional || call->arguments[i].type)
        return WF_REFUSE(r,
                         "%s takes no \\%s here" WF_HINT
                         "check its spelling and its place among the arguments",
                         routine->name.text, name.text);
    if (wf_accept(r, '?')) {
        wf_symbol *passed;
        WF_TRY(read_own_parameter(r, &passed));
        if (passed->at && r->running)
            return read_argument(r, &list[i], &call->arguments[i]);
        wf_advance(r);
        return WF_OK;
    }
    size_t first = i;
    while (list[first].alternative)
        first--;
    for (size_t k = first; k < routine->parameter_count && (k == first || list[k].alternative); k++)
        if (call->arguments[k].type)
            return WF_REFUSE(r, "\\%s and \\%s exclude each other" WF_HINT "remove one",
                             list[k].name.text, list[i].name.text);
    if (list[i].type->kind == WF_TYPE_SWITCH)
        return wf_push(r, list[i].type, &call->arguments[i]);
    WF_TRY(wf_expect(r, WF_TOKEN_ASSIGN));
    return read_argument(r, &list[i], &call->arguments[i]);
}

static wf_status read_arguments(wf_reader *r, wf_call *call)
{
    const wf_symbol *const routine = call->routine;
    const wf_parameter *const list = routine->parameters;
    size_t next = 0;
    for (bool first = true;; first = false) {
        const bool comma = !first && wf_accept(r, ',');
        if (wf_accept(r, '\\')) {
            WF_TRY(read_optional(r, call, next));
            continue;
        }
        while (next < routine->parameter_count && list[next].optional)
            next++;
        const bool ends = wf_token(r) == ';' || wf_token(r) == ')';
        if (next == routine->parameter_count)
            return comma || (first && !ends && r->now.lexer.line == r->now.last_line)
                       ? WF_REFUSE(r, "%s takes no more arguments" WF_HINT "remove the rest",
                                   routine->name.text)
                       : WF_OK;
        if (ends)
            return WF_REFUSE(r, "%s lacks its argument %s" WF_HINT "add a %s", routine->name.text,
                             list[next].name.text, list[next].type->name);
        if (!first && !comma)
            return WF_UNEXPECTED(r, "','");
        if (wf_lexer_is(&r->now.lexer, list[next].name.text) &&
            wf_lexer_peek(&r->now.lexer) == WF_TOKEN_ASSIGN) {
            wf_advance(r);
            wf_advance(r);
        }
        WF_TRY(read_argument(r, &list[next], &call->arguments[next]));
        next++;
    }
}

static wf_status bind(wf_reader *r, const wf_parameter *parameter, const wf_value *argument)
{
    wf_symbol *datum;
    WF_TRY(wf_symbol_add(r, &parameter->name, WF_SYMBOL_DATUM, false, &datum));
    datum->access = parameter->access;
    datum->type = parameter->type;
    if (!argument || !argument->type)
        return WF_OK;
    datum->type = argument->type;
    if (parameter->access != WF_ACCESS_VALUE) {
        datum->at = argument->at;
        return WF_OK;
    }
    WF_TRY(wf_symbol_allocate(r, datum));
    memcpy(datum->at, argument->at, datum->type->size * sizeof *datum->at);
    return WF_OK;
}

/* What follows a routine's statements is checked, but never run. */
static wf_status check_handlers(wf_reader *r, const wf_symbol *routine)
{
    while (wf_token(r) == WF_KEY_BACKWARD || wf_token(r) == WF_KEY_ERROR ||
           wf_token(r) == WF_KEY_UNDO) {
        WF_TRY(wf_warn_once(r, "unmodelled", wf_here(r), "%s handlers are checked but never run",
                            wf_token_spelling(wf_token(r))));
        wf_advance(r);
        if (wf_accept(r, '(')) {
            WF_TRY(wf_pass_over(r));
            WF_TRY(wf_expect(r, ')'));
        }
        WF_TRY(wf_read_block(r));
    }
    WF_TRY(wf_expect(r, routine->kind == WF_SYMBOL_PROC   ? WF_KEY_ENDPROC
                        : routine->kind == WF_SYMBOL_FUNC ? WF_KEY_ENDFUNC
                                                          : WF_KEY_ENDTRAP));
    for (size_t i = 0; i < r->jumps.count; i++) {
        r->now.lexer = r->jumps.at[i];
        const wf_name name = wf_name_of(&r->now.lexer);
        const wf_symbol *const label = wf_symbol_find(r, &name);
        if (!label || label->kind != WF_SYMBOL_LABEL)
            return WF_REFUSE(r, "this routine has no label '%s'" WF_HINT "add '%s:'", name.text,
                             name.text);
    }
    return WF_OK;
}

static wf_status read_routine(wf_reader *r, const wf_symbol *routine, const wf_call *call)
{
    for (size_t i = 0; i < routine->parameter_count; i++)
        WF_TRY(bind(r, &routine->parameters[i], call ? &call->arguments[i] : NULL));
    WF_TRY(wf_declare_locals(r));
    if (!call)
        r->jumps.count = 0;
    WF_TRY(wf_read_block(r));
    if (!call)
        return check_handlers(r, routine);
    if (r->flow == WF_FLOW_GOTO)
        return WF_REFUSE(r, "GOTO cannot enter the block that holds '%s'" WF_HINT "move the label",
                         r->label.text);
    if (r->flow != WF_FLOW_RETURN && routine->kind == WF_SYMBOL_FUNC)
        return WF_REFUSE(r, "'%s' ends without a value" WF_HINT "add a RETURN", routine->name.text);
    r->flow = WF_FLOW_ON;
    return WF_OK;
}

wf_status wf_enter_routine(wf_reader *r, wf_symbol *routine, const wf_call *call)
{
    const wf_scope before = r->now;
    const wf_symbol *const mark = r->locals;
    const bool recursive = routine->running++ > 0;
    r->now = (wf_scope){.lexer = wf_lexer_at(routine->source, routine->source_line),
                        .last_line = routine->line,
                        .module = routine->module,
                        .frame = ++r->frames,
                        .routine = routine,
                        .result = call ? call->result : NULL,
                        .live = call != NULL};
    routine->module->running++;
    r->steps.open_depth += recursive;
    wf_status status = read_routine(r, routine, call);
    if (status == WF_ERR_FAULT && !r->halted) { /* noted here, where its module is known */
        wf_note_fault(r);
        r->halted = call != NULL;
        status = call ? status : WF_OK;
    }
    r->steps.open_depth -= recursive;
    routine->module->running--;
    routine->running--;
    wf_symbols_drop(r, mark);
    r->now = before;
    return status;
}

/* The system's instructions keep hold of a tool or a work object by its name. */
static wf_status check_whole_data(wf_reader *r, const wf_call *call)
{
    for (size_t i = 0; i < call->routine->parameter_count; i++) {
        const wf_symbol *const datum = call->arguments[i].datum;
        if (call->routine->parameters[i].access == WF_ACCESS_PERS && datum &&
            datum->type != call->arguments[i].type && datum->type != &WF_ANY_TYPE)
            return WF_REFUSE_AT(r, call->place,
                                "the argument for %s is only a part of '%s'" WF_HINT
                                "assign it to a PERS of its own first",
                                call->routine->parameters[i].name.text, datum->name.text);
    }
    return WF_OK;
}

static wf_status read_present(wf_reader *r, const wf_value *result)
{
    wf_symbol *parameter;
    WF_TRY(read_own_parameter(r, &parameter));
    *result->at = parameter->at != NULL;
    wf_advance(r);
    return WF_OK;
}

static wf_status run_native(wf_reader *r, const wf_call *call)
{
    WF_TRY(call->routine->native(r, call));
    for (size_t i = 0; i < call->routine->type->size; i++)
        if (!(fabs(call->result[i]) <= FLT_MAX))
            return WF_REFUSE_AT(r, call->place,
                                "%s has no result for these arguments" WF_HINT "check their range",
                                call->routine->name.text);
    return WF_OK;
}

wf_status wf_read_call(wf_reader *r, wf_symbol *routine, wf_place place, wf_value *result)
{
    WF_TRY(wf_resolve(r, routine));
    WF_TRY(wf_push(r, routine->type, result));
    if (routine->unmodelled)
        WF_TRY(wf_warn_once(r, "unmodelled", place, "%s is not modelled, and %s",
                            routine->name.text,
                            routine->kind == WF_SYMBOL_FUNC ? "gives 0" : "is passed over"));
    if (routine->unmodelled || !routine->source) /* or its declaration is at fault */
        return wf_pass_over(r);
    const bool of_system = routine->module == &r->system;
    if (of_system && strcmp(routine->name.text, "Present") == 0)
        return read_present(r, result);

    wf_call call;
    call.routine = routine;
    call.place = place;
    call.result = result->at;
    memset(call.arguments, 0, routine->parameter_count * sizeof *call.arguments);
    const bool raw = r->raw_orients;
    r->raw_orients |= of_system && strcmp(routine->name.text, "NOrient") == 0;
    const wf_status status = read_arguments(r, &call);
    r->raw_orients = raw;
    WF_TRY(status);
    if (of_system)
        WF_TRY(check_whole_data(r, &call));
    if (!r->now.live)
        return WF_OK;
    if (!of_system && !routine->module->loaded)
        return WF_REFUSE_AT(
            r, place, "an argument of '%s' unloads its module" WF_HINT "unload it after the call",
            routine->name.text);
    return routine->native ? run_native(r, &call) : wf_enter_routine(r, routine, &call);
}
