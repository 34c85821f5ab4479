/* Declarations of types, data and routines. */
#include "postproc/rapid/read/reader.h"

const wf_type WF_ANY_TYPE = {"value", WF_TYPE_ANY, 1}, WF_NUM_TYPE = {"num", WF_TYPE_NUM, 1},
              WF_BOOL_TYPE = {"bool", WF_TYPE_BOOL, 1},
              WF_STRING_TYPE = {"string", WF_TYPE_STRING, 1},
              WF_SIGNAL_TYPE = {"signal", WF_TYPE_SIGNAL, WF_SIGNAL_SIZE};

enum { MOST_FIELDS = 1000 };

bool wf_type_fits(const wf_type *wanted, const wf_type *given)
{
    while (wanted->kind == WF_TYPE_ARRAY && given->kind == WF_TYPE_ARRAY) {
        if (wanted->count && given->count && wanted->count != given->count)
            return false;
        wanted = wanted->element;
        given = given->element;
    }
    return wanted == given;
}

static wf_status read_type_name(wf_reader *r, const wf_type **out)
{
    if (wf_token(r) != WF_TOKEN_NAME)
        return WF_UNEXPECTED(r, "a type");
    const wf_name name = wf_name_of(&r->now.lexer);
    wf_symbol *symbol = wf_symbol_find(r, &name);
    if (symbol && symbol->kind != WF_SYMBOL_TYPE) { /* a datum may be named like a system's type */
        const wf_scope before = r->now;
        r->now = (wf_scope){.module = &r->system};
        symbol = wf_symbol_find(r, &name);
        r->now = before;
    }
    if (!symbol || symbol->kind != WF_SYMBOL_TYPE)
        return WF_UNKNOWN(r, &name, WF_SYMBOL_TYPE);
    WF_TRY(wf_resolve(r, symbol));
    *out = symbol->type;
    wf_advance(r);
    return WF_OK;
}

/* Makes shapes[0] the type of an array of `element` with those dimensions; a count of 0 is open. */
static wf_status shape_array(wf_reader *r, const wf_type *element, const double *counts,
                             size_t dimensions, wf_type *shapes)
{
    for (size_t d = dimensions; d-- > 0; element = &shapes[d]) {
        const double size = wf_max(counts[d], 1) * (double)element->size;
        if (size > WF_MOST_RAPID_VALUES)
            return WF_REFUSE(r,
                             "the array passes the limit of %d numbers" WF_HINT "make it smaller",
                             WF_MOST_RAPID_VALUES);
        shapes[d] = (wf_type){"array", WF_TYPE_ARRAY, (size_t)size, (size_t)counts[d], element};
    }
    return WF_OK;
}

static wf_status read_dimensions(wf_reader *r, wf_symbol *datum, const wf_type **type)
{
    double counts[WF_MOST_DIMENSIONS];
    size_t dimensions = 0;
    do {
        bool constant = true;
        double *const count = &counts[dimensions++];
        WF_TRY(wf_read_into(r, &WF_NUM_TYPE, count, &constant));
        if (!constant || *count < 1 || *count != floor(*count))
            return WF_REFUSE(
                r, "'%s' has no sound size" WF_HINT "give a constant whole number, 1 or more",
                datum->name.text);
    } while (dimensions < WF_MOST_DIMENSIONS && wf_accept(r, ','));
    WF_TRY(wf_expect(r, '}'));
    datum->shapes = calloc(dimensions, sizeof *datum->shapes);
    if (!datum->shapes)
        return WF_OUT_OF_MEMORY(&r->ctx->error);
    WF_TRY(shape_array(r, *type, counts, dimensions, datum->shapes));
    *type = datum->shapes;
    return WF_OK;
}

/* What follows a datum's name. */
static wf_status read_datum_rest(wf_reader *r, wf_symbol *datum, const wf_type *type)
{
    if (wf_accept(r, '{'))
        WF_TRY(read_dimensions(r, datum, &type));
    datum->type = type;
    const wf_status status = wf_symbol_allocate(r, datum);
    if (status != WF_OK) {
        datum->type = &WF_ANY_TYPE;
        return status;
    }
    if (datum->access == WF_ACCESS_CONST && wf_token(r) != WF_TOKEN_ASSIGN)
        return WF_UNEXPECTED(r, "':=' and the constant's value");
    bool constant = true;
    if (wf_accept(r, WF_TOKEN_ASSIGN))
        WF_TRY(wf_read_into(r, type, datum->at, &constant));
    if (!constant)
        return WF_REFUSE(r,
                         "the initial value of '%s' is not constant" WF_HINT
                         "assign it in a statement instead",
                         datum->name.text);
    return wf_expect(r, ';');
}

static wf_access read_access(wf_reader *r)
{
    return wf_accept(r, WF_KEY_VAR)     ? WF_ACCESS_VAR
           : wf_accept(r, WF_KEY_PERS)  ? WF_ACCESS_PERS
           : wf_accept(r, WF_KEY_CONST) ? WF_ACCESS_CONST
           : wf_accept(r, WF_KEY_INOUT) ? WF_ACCESS_INOUT
                                        : WF_ACCESS_VALUE;
}

static wf_status declare_local(wf_reader *r)
{
    const wf_access access = read_access(r);
    const wf_type *type;
    wf_name name;
    wf_symbol *datum;
    WF_TRY(read_type_name(r, &type));
    WF_TRY(wf_read_name(r, &name));
    WF_TRY(wf_symbol_add(r, &name, WF_SYMBOL_DATUM, false, &datum));
    datum->access = access;
    if (access == WF_ACCESS_PERS)
        return WF_REFUSE(r, "a routine cannot declare a PERS" WF_HINT "move '%s' to module level",
                         name.text);
    return read_datum_rest(r, datum, type);
}

wf_status wf_declare_locals(wf_reader *r)
{
    const size_t mark = r->stack_used;
    while (wf_token(r) == WF_KEY_VAR || wf_token(r) == WF_KEY_CONST || wf_token(r) == WF_KEY_PERS) {
        WF_TRY(wf_recover(r, declare_local(r)));
        r->stack_used = mark;
    }
    return WF_OK;
}

static wf_status read_record(wf_reader *r, wf_symbol *symbol)
{
    wf_type *const record = wf_arena_alloc(&r->arena, sizeof *record);
    if (!record)
        return WF_OUT_OF_MEMORY(&r->ctx->error);
    *record = (wf_type){symbol->name.text, WF_TYPE_RECORD};
    const wf_field **link = &record->fields;
    do {
        wf_field *const field = wf_arena_alloc(&r->arena, sizeof *field);
        if (!field)
            return WF_OUT_OF_MEMORY(&r->ctx->error);
        WF_TRY(read_type_name(r, &field->type));
        WF_TRY(wf_read_name(r, &field->name));
        field->offset = record->size;
        record->size += field->type->size;
        if (++record->count > MOST_FIELDS || record->size > WF_MOST_RAPID_VALUES)
            return WF_REFUSE(r, "the record '%s' is too large" WF_HINT "use an array",
                             record->name);
        *link = field;
        link = &field->next;
        WF_TRY(wf_expect(r, ';'));
    } while (!wf_accept(r, WF_KEY_ENDRECORD));
    symbol->type = record;
    return WF_OK;
}

static wf_status read_parameter(wf_reader *r, wf_parameter *parameter)
{
    if (wf_token(r) == WF_KEY_CONST)
        return WF_UNEXPECTED(r, "a parameter");
    parameter->access = read_access(r);
    WF_TRY(read_type_name(r, &parameter->type));
    WF_TRY(wf_read_name(r, &parameter->name));
    if (!wf_accept(r, '{'))
        return WF_OK;
    const double open[WF_MOST_DIMENSIONS] = {0};
    size_t dimensions = 0;
    do
        WF_TRY(wf_expect(r, '*'));
    while (++dimensions < WF_MOST_DIMENSIONS && wf_accept(r, ','));
    wf_type *const shapes = wf_arena_alloc(&r->arena, dimensions * sizeof *shapes);
    if (!shapes)
        return WF_OUT_OF_MEMORY(&r->ctx->error);
    WF_TRY(shape_array(r, parameter->type, open, dimensions, shapes));
    parameter->type = shapes;
    return wf_expect(r, '}');
}

static wf_status read_parameters(wf_reader *r, wf_symbol *routine)
{
    wf_parameter list[WF_MOST_PARAMETERS];
    size_t count = 0;
    WF_TRY(wf_expect(r, '('));
    for (; !wf_accept(r, ')'); count++) {
        if (count == WF_MOST_PARAMETERS)
            return WF_REFUSE(r, "'%s' passes the limit of %d parameters" WF_HINT "use a record",
                             routine->name.text, WF_MOST_PARAMETERS);
        const bool alternative = count && list[count - 1].optional && wf_accept(r, '|');
        const bool parted = !count || alternative || wf_accept(r, ',');
        list[count] = (wf_parameter){.optional = wf_accept(r, '\\') || alternative,
                                     .alternative = alternative};
        if (!parted && !list[count].optional)
            return WF_UNEXPECTED(r, "',' or ')'");
        WF_TRY(read_parameter(r, &list[count]));
    }
    wf_parameter *const kept = wf_arena_alloc(&r->arena, count * sizeof *kept);
    if (!kept)
        return WF_OUT_OF_MEMORY(&r->ctx->error);
    routine->parameters = memcpy(kept, list, count * sizeof *kept);
    routine->parameter_count = count;
    return WF_OK;
}

static wf_status read_declaration(wf_reader *r, wf_symbol *symbol)
{
    const int keyword = wf_token(r);
    const wf_type *type = &WF_ANY_TYPE;
    if (symbol->kind == WF_SYMBOL_DATUM)
        symbol->access = read_access(r);
    else
        wf_advance(r);
    if (keyword != WF_KEY_PROC && keyword != WF_KEY_TRAP && keyword != WF_KEY_RECORD)
        WF_TRY(read_type_name(r, &type));
    wf_advance(r); /* its name */
    if (symbol->kind == WF_SYMBOL_DATUM)
        return read_datum_rest(r, symbol, type);
    if (keyword == WF_KEY_RECORD)
        return read_record(r, symbol);
    symbol->type = type;
    if (keyword == WF_KEY_ALIAS)
        return wf_expect(r, ';');
    if (keyword != WF_KEY_TRAP)
        WF_TRY(read_parameters(r, symbol));
    symbol->source = r->now.lexer.text;
    symbol->source_line = r->now.lexer.line;
    return WF_OK;
}

wf_status wf_resolve(wf_reader *r, wf_symbol *symbol)
{
    if (symbol->state == WF_SYMBOL_READY)
        return WF_OK;
    if (symbol->state == WF_SYMBOL_READING)
        return WF_REFUSE(r, "'%s' is declared in terms of itself" WF_HINT "break the circle",
                         symbol->name.text);
    WF_TRY(wf_descend(r));
    const wf_scope before = r->now;
    const size_t mark = r->stack_used;
    r->now = (wf_scope){.lexer = wf_lexer_at(symbol->source, symbol->source_line),
                        .module = symbol->module};
    symbol->state = WF_SYMBOL_READING;
    wf_status status = read_declaration(r, symbol);
    symbol->state = WF_SYMBOL_READY;
    if (status == WF_ERR_FAULT && !r->running) { /* its users are not at fault */
        wf_note_fault(r);
        symbol->source = NULL;
        status = WF_OK;
    }
    r->now = before;
    r->stack_used = mark;
    r->nesting--;
    return status;
}

wf_status wf_index_declaration(wf_reader *r, wf_symbol **out)
{
    const bool hidden = wf_accept(r, WF_KEY_LOCAL);
    if (!hidden && wf_lexer_is(&r->now.lexer, "TASK"))
        wf_advance(r);
    const wf_lexer start = r->now.lexer;
    wf_symbol_kind kind;
    switch (start.token) {
    case WF_KEY_VAR:
    case WF_KEY_PERS:
    case WF_KEY_CONST:
        kind = WF_SYMBOL_DATUM;
        break;
    case WF_KEY_RECORD:
    case WF_KEY_ALIAS:
        kind = WF_SYMBOL_TYPE;
        break;
    case WF_KEY_PROC:
        kind = WF_SYMBOL_PROC;
        break;
    case WF_KEY_FUNC:
        kind = WF_SYMBOL_FUNC;
        break;
    case WF_KEY_TRAP:
        kind = WF_SYMBOL_TRAP;
        break;
    default:
        return WF_UNEXPECTED(r, "a declaration or ENDMODULE");
    }
    wf_name name;
    wf_advance(r);
    if (kind == WF_SYMBOL_DATUM || kind == WF_SYMBOL_FUNC || start.token == WF_KEY_ALIAS)
        WF_TRY(wf_read_name(r, &name)); /* of a type */
    WF_TRY(wf_read_name(r, &name));
    WF_TRY(wf_symbol_add(r, &name, kind, hidden, out));
    (*out)->state = WF_SYMBOL_UNREAD;
    (*out)->source = start.text;
    (*out)->source_line = start.line;
    return WF_OK;
}
