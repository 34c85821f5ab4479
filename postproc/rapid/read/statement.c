/* Statements and the flow of control. A loop runs by going back to a copy of the lexer. */
#include "postproc/rapid/read/reader.h"

enum { PASS_STEPS = 3 }; /* what going round a loop costs, beside its words */

static wf_status read_statement(wf_reader *r);

static bool ends_block(int token)
{
    switch (token) {
    case WF_TOKEN_END:
    case WF_KEY_BACKWARD:
    case WF_KEY_CASE:
    case WF_KEY_DEFAULT:
    case WF_KEY_ELSE:
    case WF_KEY_ELSEIF:
    case WF_KEY_ERROR:
    case WF_KEY_UNDO:
        return true;
    default:
        return token >= WF_KEY_ENDFOR && token <= WF_KEY_ENDWHILE;
    }
}

/* Reads with `reading`, which only runs what it reads if `taken`. */
static wf_status read_if_taken(wf_reader *r, bool taken, wf_status (*reading)(wf_reader *))
{
    const bool live = r->now.live;
    r->now.live &= taken;
    const wf_status status = reading(r);
    r->now.live = live;
    return status;
}

/* Goes to the label of the GOTO under way, if it is in the block that starts at `start`. */
static wf_status seek_label(wf_reader *r, const wf_lexer *start)
{
    const wf_lexer from = r->now.lexer;
    r->now.lexer = *start;
    r->flow = WF_FLOW_ON;
    while (!ends_block(wf_token(r))) {
        if (wf_lexer_is(&r->now.lexer, r->label.text) && wf_lexer_peek(&r->now.lexer) == ':')
            return WF_OK;
        WF_TRY(read_if_taken(r, false, read_statement));
    }
    r->now.lexer = from;
    r->flow = WF_FLOW_GOTO;
    return WF_OK;
}

wf_status wf_read_block(wf_reader *r)
{
    const wf_lexer start = r->now.lexer;
    const int open_depth = r->steps.open_depth;
    wf_status status = wf_count_steps(r);
    while (status == WF_OK && r->flow == WF_FLOW_ON && !ends_block(wf_token(r))) {
        status = read_statement(r);
        if (status == WF_OK && r->flow == WF_FLOW_GOTO) {
            const char *const from = r->now.lexer.text;
            status = seek_label(r, &start);
            if (r->now.lexer.text < from) /* a jump back makes a loop */
                r->steps.open_depth = open_depth + 1;
        }
    }
    r->steps.open_depth = open_depth;
    return status;
}

static wf_status read_number(wf_reader *r, const wf_type *type, double *out)
{
    bool constant = true;
    return wf_read_into(r, type, out, &constant);
}

static wf_status read_if(wf_reader *r)
{
    const bool live = r->now.live;
    bool done = false, first = true;
    do {
        double holds;
        r->now.live = live && !done;
        const wf_status status = read_number(r, &WF_BOOL_TYPE, &holds);
        r->now.live = live;
        WF_TRY(status);
        if (first && wf_token(r) != WF_KEY_THEN && !ends_block(wf_token(r))) /* the compact form */
            return read_if_taken(r, holds != 0, read_statement);
        WF_TRY(wf_expect(r, WF_KEY_THEN));
        WF_TRY(read_if_taken(r, !done && holds != 0, wf_read_block));
        if (r->flow != WF_FLOW_ON)
            return WF_OK;
        done |= holds != 0;
        first = false;
    } while (wf_accept(r, WF_KEY_ELSEIF));
    if (wf_accept(r, WF_KEY_ELSE))
        WF_TRY(read_if_taken(r, !done, wf_read_block));
    return r->flow == WF_FLOW_ON ? wf_expect(r, WF_KEY_ENDIF) : WF_OK;
}

static wf_status read_test(wf_reader *r)
{
    wf_value tested, subject;
    WF_TRY(wf_read_value(r, NULL, &tested));
    if (tested.type == &WF_SIGNAL_TYPE)
        WF_TRY(wf_convert(r, &WF_NUM_TYPE, &tested));
    WF_TRY(wf_push(r, tested.type, &subject)); /* a copy, as a case may change the original */
    memcpy(subject.at, tested.at, tested.type->size * sizeof *subject.at);
    bool done = false;
    while (wf_accept(r, WF_KEY_CASE)) {
        bool matches = false;
        do {
            const size_t mark = r->stack_used;
            wf_value value;
            WF_TRY(wf_read_as(r, subject.type, &value));
            matches |= wf_values_equal(&subject, &value);
            r->stack_used = mark;
        } while (wf_accept(r, ','));
        WF_TRY(wf_expect(r, ':'));
        WF_TRY(read_if_taken(r, matches && !done, wf_read_block));
        if (r->flow != WF_FLOW_ON)
            return WF_OK;
        done |= matches;
    }
    if (wf_accept(r, WF_KEY_DEFAULT)) {
        WF_TRY(wf_expect(r, ':'));
        WF_TRY(read_if_taken(r, !done, wf_read_block));
    }
    return r->flow == WF_FLOW_ON ? wf_expect(r, WF_KEY_ENDTEST) : WF_OK;
}

/* One pass of a loop's body. *again is false if the loop is over; unless the flow has left it, the
 * reader is then at the body's end. */
static wf_status read_pass(wf_reader *r, bool taken, bool *again)
{
    const wf_lexer body = r->now.lexer;
    r->now.loops++;
    const wf_status status = read_if_taken(r, taken, wf_read_block);
    r->now.loops--;
    WF_TRY(status);
    *again = r->now.live && taken && (r->flow == WF_FLOW_ON || r->flow == WF_FLOW_CONTINUE);
    if (r->flow != WF_FLOW_BREAK && r->flow != WF_FLOW_CONTINUE)
        return WF_OK;
    r->flow = WF_FLOW_ON;
    r->now.lexer = body;
    return read_if_taken(r, false, wf_read_block);
}

static wf_status read_while_passes(wf_reader *r)
{
    const wf_lexer start = r->now.lexer;
    for (bool again = true; again; r->steps.done += PASS_STEPS) {
        double holds;
        r->now.lexer = start;
        WF_TRY(read_number(r, &WF_BOOL_TYPE, &holds));
        WF_TRY(wf_expect(r, WF_KEY_DO));
        WF_TRY(read_pass(r, holds != 0, &again));
    }
    return r->flow == WF_FLOW_ON ? wf_expect(r, WF_KEY_ENDWHILE) : WF_OK;
}

static wf_status read_while(wf_reader *r)
{
    r->steps.open_depth++;
    const wf_status status = read_while_passes(r);
    r->steps.open_depth--;
    return status;
}

static wf_status read_for_passes(wf_reader *r, wf_symbol *counter, double from, double to,
                                 double step)
{
    const wf_lexer body = r->now.lexer;
    wf_value value;
    WF_TRY(wf_push(r, &WF_NUM_TYPE, &value));
    counter->type = value.type;
    counter->at = value.at;
    counter->access = WF_ACCESS_COUNTER;
    /* More passes than a program may have moves are as good as endless. */
    const double passes = step == 0 ? INFINITY : floor((to - from) / step + 1e-9) + 1;
    const bool open = passes > WF_MOST_MOVES;
    wf_status status = WF_OK;
    r->steps.open_depth += open;
    bool again = true;
    for (size_t pass = 0; status == WF_OK && again && (!pass || (double)pass < passes); pass++) {
        *value.at = from + (double)pass * step;
        r->now.lexer = body;
        r->steps.done += PASS_STEPS;
        status = read_pass(r, passes >= 1, &again);
    }
    r->steps.open_depth -= open;
    WF_TRY(status);
    return r->flow == WF_FLOW_ON ? wf_expect(r, WF_KEY_ENDFOR) : WF_OK;
}

static wf_status read_for(wf_reader *r)
{
    wf_name name;
    double from, to;
    WF_TRY(wf_read_name(r, &name));
    WF_TRY(wf_expect(r, WF_KEY_FROM));
    WF_TRY(read_number(r, &WF_NUM_TYPE, &from));
    WF_TRY(wf_expect(r, WF_KEY_TO));
    WF_TRY(read_number(r, &WF_NUM_TYPE, &to));
    double step = to < from ? -1 : 1;
    if (wf_accept(r, WF_KEY_STEP))
        WF_TRY(read_number(r, &WF_NUM_TYPE, &step));
    WF_TRY(wf_expect(r, WF_KEY_DO));
    wf_symbol *counter;
    WF_TRY(wf_symbol_add(r, &name, WF_SYMBOL_DATUM, true, &counter));
    const wf_status status = read_for_passes(r, counter, from, to, step);
    wf_symbol_drop(r, counter);
    return status;
}

static wf_status read_assignment(wf_reader *r, wf_symbol *datum)
{
    wf_value target, value;
    WF_TRY(wf_read_datum(r, datum, &target));
    if (datum->access == WF_ACCESS_CONST || datum->access == WF_ACCESS_COUNTER ||
        target.type == &WF_SIGNAL_TYPE)
        return WF_REFUSE(r, "'%s' cannot be assigned" WF_HINT "%s", datum->name.text,
                         target.type == &WF_SIGNAL_TYPE ? "use SetDO or SetAO"
                                                        : "use a VAR or a PERS");
    WF_TRY(wf_expect(r, WF_TOKEN_ASSIGN));
    WF_TRY(wf_read_as(r, target.type, &value));
    if (r->now.live && target.type != &WF_ANY_TYPE) {
        memmove(target.at, value.at, target.type->size * sizeof *target.at);
        r->steps.done += target.type->size / 16;
    }
    return WF_OK;
}

/* The cell's start and end code may use what only its controller holds. */
static bool is_in_cell_code(const wf_reader *r)
{
    const char *const codes[] = {r->cell->controller.start_code, r->cell->controller.end_code};
    const wf_name name = wf_name_of(&r->now.lexer);
    for (size_t i = 0; i < WF_COUNT(codes); i++)
        for (wf_lexer word = wf_lexer_at(codes[i], 1); word.token != WF_TOKEN_END;
             wf_lexer_next(&word))
            if (wf_lexer_is(&word, name.text))
                return true;
    return false;
}

static wf_status read_named(wf_reader *r)
{
    const wf_name name = wf_name_of(&r->now.lexer);
    const wf_place place = wf_here(r);
    wf_symbol *const symbol = wf_symbol_find(r, &name);
    if (!symbol && is_in_cell_code(r)) {
        WF_TRY(wf_warn_once(
            r, "unmodelled", place,
            "'%s', of the cell's own code, is not in the program, and is passed over", name.text));
        return wf_pass_over(r);
    }
    if (!symbol) {
        const int next = wf_lexer_peek(&r->now.lexer);
        return WF_UNKNOWN(r, &name,
                          next == WF_TOKEN_ASSIGN || next == '.' || next == '{' ? WF_SYMBOL_DATUM
                                                                                : WF_SYMBOL_PROC);
    }
    if (symbol->kind == WF_SYMBOL_DATUM)
        return read_assignment(r, symbol);
    if (symbol->kind != WF_SYMBOL_PROC)
        return WF_REFUSE(r, "'%s' is not a procedure" WF_HINT "a function's value must be used",
                         name.text);
    wf_value nothing;
    wf_advance(r);
    return wf_read_call(r, symbol, place, &nothing);
}

/* %"routine"% or %"module:routine"%, looked up when it runs. */
static wf_status read_late_call(wf_reader *r)
{
    const wf_place place = wf_here(r);
    wf_value name, nothing;
    wf_symbol *routine;
    WF_TRY(wf_read_as(r, &WF_STRING_TYPE, &name));
    WF_TRY(wf_expect(r, '%'));
    if (!r->now.live)
        return wf_pass_over(r);
    WF_TRY(wf_find_procedure(r, wf_string_at(r, name.at), place, &routine));
    return wf_read_call(r, routine, place, &nothing);
}

static wf_status read_return(wf_reader *r)
{
    const wf_symbol *const routine = r->now.routine;
    wf_value value;
    if (routine->kind == WF_SYMBOL_FUNC) {
        WF_TRY(wf_read_as(r, routine->type, &value));
        if (r->now.live)
            memmove(r->now.result, value.at, routine->type->size * sizeof *value.at);
    }
    if (r->now.live)
        r->flow = WF_FLOW_RETURN;
    return WF_OK;
}

static wf_status read_goto(wf_reader *r)
{
    const wf_lexer at_label = r->now.lexer;
    wf_name label;
    WF_TRY(wf_read_name(r, &label));
    if (!r->running && !WF_PUSH(r->jumps, at_label))
        return WF_OUT_OF_MEMORY(&r->ctx->error);
    if (r->now.live) {
        r->label = label;
        r->flow = WF_FLOW_GOTO;
    }
    return WF_OK;
}

/* One that ends in ';', without that. */
static wf_status read_simple(wf_reader *r)
{
    const int token = wf_token(r);
    const wf_place place = wf_here(r);
    if (token == WF_TOKEN_NAME)
        return read_named(r);
    if (wf_accept(r, '%'))
        return read_late_call(r);
    if (wf_accept(r, WF_KEY_RETURN))
        return read_return(r);
    if (wf_accept(r, WF_KEY_GOTO))
        return read_goto(r);
    if (wf_accept(r, WF_KEY_EXIT))
        return r->now.live ? wf_exit_program(r) : WF_OK;
    if (wf_accept(r, WF_KEY_CONNECT)) {
        WF_TRY(wf_warn_once(r, "unmodelled", place, "interrupts are not modelled, and never come"));
        return wf_pass_over(r);
    }
    if (wf_accept(r, WF_KEY_RAISE) || wf_accept(r, WF_KEY_RETRY) || wf_accept(r, WF_KEY_TRYNEXT))
        return r->now.live ? WF_REFUSE_AT(r, place,
                                          "the program comes to %s, and error handlers are not "
                                          "run" WF_HINT "find out why it gets here",
                                          wf_token_spelling(token))
                           : wf_pass_over(r);
    if (token == WF_KEY_VAR || token == WF_KEY_CONST || token == WF_KEY_PERS)
        return WF_REFUSE(r, "a declaration follows a statement" WF_HINT
                            "move it to the start of the routine");
    return WF_UNEXPECTED(r, "a statement");
}

static wf_status read_label(wf_reader *r)
{
    wf_name name;
    wf_symbol *label;
    WF_TRY(wf_read_name(r, &name));
    wf_advance(r);
    return r->running ? WF_OK : wf_symbol_add(r, &name, WF_SYMBOL_LABEL, false, &label);
}

static wf_status read_any_statement(wf_reader *r)
{
    if (wf_accept(r, WF_KEY_IF))
        return read_if(r);
    if (wf_accept(r, WF_KEY_FOR))
        return read_for(r);
    if (wf_accept(r, WF_KEY_WHILE))
        return read_while(r);
    if (wf_accept(r, WF_KEY_TEST))
        return read_test(r);
    if (wf_token(r) == WF_TOKEN_NAME && wf_lexer_peek(&r->now.lexer) == ':')
        return read_label(r);
    if (wf_accept(r, '<')) /* <SMT>, which the pendant's editor leaves in an empty block */
        return wf_lexer_is(&r->now.lexer, "SMT") && wf_accept(r, WF_TOKEN_NAME)
                   ? wf_expect(r, '>')
                   : WF_UNEXPECTED(r, "SMT");
    const char *const start = r->now.lexer.text;
    wf_status status = read_simple(r);
    if (status == WF_OK)
        status = wf_expect(r, ';');
    if (status != WF_OK && r->now.lexer.text == start)
        wf_advance(r); /* so that the check gets on */
    return wf_recover(r, status);
}

static wf_status read_statement(wf_reader *r)
{
    WF_TRY(wf_count_steps(r));
    WF_TRY(wf_descend(r));
    const size_t mark = r->stack_used;
    const wf_status status = read_any_statement(r);
    r->stack_used = mark;
    r->nesting--;
    return status;
}
