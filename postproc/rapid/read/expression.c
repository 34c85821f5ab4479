/* Expressions, by precedence climbing. */
#include "core/strings.h"
#include "postproc/rapid/read/reader.h"

#define ORIENT_TOLERANCE 1e-5 /* of the sum of squares */

enum { NO_OPERATOR, EITHER, BOTH, COMPARISON, SUM, PRODUCT, SIGN };

static wf_status read_from(wf_reader *r, int least, const wf_type *hint, wf_value *out);

static int precedence(int token)
{
    switch (token) {
    case WF_KEY_OR:
    case WF_KEY_XOR:
        return EITHER;
    case WF_KEY_AND:
        return BOTH;
    case '<':
    case '>':
    case '=':
    case WF_TOKEN_AT_MOST:
    case WF_TOKEN_AT_LEAST:
    case WF_TOKEN_UNEQUAL:
        return COMPARISON;
    case '+':
    case '-':
        return SUM;
    case '*':
    case '/':
    case WF_KEY_DIV:
    case WF_KEY_MOD:
        return PRODUCT;
    default:
        return NO_OPERATOR;
    }
}

wf_status wf_check_orient(wf_reader *r, wf_place place, const double *q)
{
    const double squares = wf_quat_dot(wf_quat_of(q), wf_quat_of(q));
    if (fabs(squares - 1) <= ORIENT_TOLERANCE)
        return WF_OK;
    return WF_REFUSE_AT(r, place,
                        "the orientation [%.7g,%.7g,%.7g,%.7g] is not normalised: its squares add "
                        "up to %.7g" WF_HINT "write six decimals or more, or use NOrient",
                        q[0], q[1], q[2], q[3], squares);
}

static bool is_compound(const wf_type *type)
{
    return type && (type->kind == WF_TYPE_RECORD || (type->kind == WF_TYPE_ARRAY && type->count));
}

static wf_status read_members(wf_reader *r, const wf_type *type, double *to, bool *constant)
{
    const wf_place place = wf_here(r);
    const wf_field *field = type->fields;
    bool known = true;
    wf_advance(r);
    for (size_t i = 0; i < type->count; i++) {
        if (field) {
            WF_TRY(wf_read_into(r, field->type, to + field->offset, &known));
            field = field->next;
        } else {
            WF_TRY(wf_read_into(r, type->element, to + i * type->element->size, &known));
        }
        const bool last = i + 1 == type->count;
        if (wf_token(r) == (last ? ',' : ']'))
            return WF_REFUSE(r, "this %s needs %zu values, and has %s" WF_HINT "check its brackets",
                             type->name, type->count, last ? "more" : "fewer");
        WF_TRY(wf_expect(r, last ? ']' : ','));
    }
    *constant &= known;
    /* All zeros is the usual way to leave a variable blank; a move refuses it. */
    if (type == r->orient && known && !r->running && !r->raw_orients &&
        (to[0] != 0 || to[1] != 0 || to[2] != 0 || to[3] != 0))
        return wf_check_orient(r, place, to);
    return WF_OK;
}

/* Counts the members of the aggregate that starts here. */
static size_t count_members(wf_reader *r)
{
    wf_lexer ahead = r->now.lexer;
    size_t count = 1, depth = 0;
    do {
        depth += ahead.token == '[' || ahead.token == '(' || ahead.token == '{';
        depth -= ahead.token == ']' || ahead.token == ')' || ahead.token == '}';
        count += depth == 1 && ahead.token == ',';
        wf_lexer_next(&ahead);
        r->steps.done++;
    } while (depth && ahead.token != WF_TOKEN_END && ahead.token != ';');
    return count;
}

static wf_status read_aggregate(wf_reader *r, const wf_type *hint, wf_value *out)
{
    if (hint && (hint->kind == WF_TYPE_OPAQUE || hint->kind == WF_TYPE_ANY)) {
        wf_advance(r);
        WF_TRY(wf_pass_over(r));
        WF_TRY(wf_push(r, hint, out));
        out->constant = true;
        return wf_expect(r, ']');
    }
    if (hint && hint->kind == WF_TYPE_ARRAY && !hint->count) {
        return WF_REFUSE(r, "an array of any length cannot take an aggregate" WF_HINT
                            "declare the array, and give its name");
    }
    if (!is_compound(hint)) { /* only these two have operators */
        const size_t count = count_members(r);
        if (count != 3 && count != 4)
            return WF_REFUSE(r, "an aggregate cannot stand for a %s" WF_HINT "check its brackets",
                             hint ? hint->name : "value of unknown type");
        hint = count == 3 ? r->pos : r->orient;
    }
    WF_TRY(wf_push(r, hint, out));
    out->constant = true;
    return read_members(r, hint, out->at, &out->constant);
}

static int hex_digit(char c)
{
    return wf_is_digit(c)                             ? c - '0'
           : wf_lower(c) >= 'a' && wf_lower(c) <= 'f' ? wf_lower(c) - 'a' + 10
                                                      : -1;
}

static wf_status read_string(wf_reader *r, double *index)
{
    char text[4 * WF_LONGEST_STRING + 2];
    size_t length = 0;
    const char *const end = r->now.lexer.text + r->now.lexer.length - 1;
    for (const char *at = r->now.lexer.text + 1; at < end && length + 1 < sizeof text; at++) {
        char c = *at;
        if (c == '"' || (c == '\\' && at[1] == '\\')) {
            at++;
        } else if (c == '\\' && hex_digit(at[1]) >= 0 && hex_digit(at[2]) >= 0) {
            const int code = 16 * hex_digit(at[1]) + hex_digit(at[2]);
            c = (char)(code >= ' ' && code <= '~' ? code : '?');
            at += 2;
        }
        text[length++] = c;
    }
    text[length] = '\0';
    return wf_make_string(r, text, index);
}

static wf_status read_literal(wf_reader *r, wf_value *out)
{
    const int token = wf_token(r);
    WF_TRY(wf_push(r,
                   token == WF_TOKEN_NUMBER   ? &WF_NUM_TYPE
                   : token == WF_TOKEN_STRING ? &WF_STRING_TYPE
                                              : &WF_BOOL_TYPE,
                   out));
    out->constant = true;
    *out->at = token == WF_TOKEN_NUMBER ? r->now.lexer.number : token == WF_KEY_TRUE;
    if (token == WF_TOKEN_STRING)
        WF_TRY(read_string(r, out->at));
    wf_advance(r);
    return WF_OK;
}

static wf_status read_indices(wf_reader *r, wf_value *value)
{
    do {
        const wf_type *const array = value->type;
        double index;
        bool known = true;
        WF_TRY(wf_read_into(r, &WF_NUM_TYPE, &index, &known));
        value->constant &= known;
        if (array == &WF_ANY_TYPE)
            continue;
        if (array->kind != WF_TYPE_ARRAY)
            return WF_REFUSE(r, "a %s takes no index" WF_HINT "check the declaration of '%s'",
                             array->name, value->datum->name.text);
        const bool within = index >= 1 && index <= (double)array->count && index == floor(index);
        if (!within && (r->now.live || (known && array->count && !r->running)))
            return WF_REFUSE(r, "'%s' has no element %g" WF_HINT "its indices run from 1 to %zu",
                             value->datum->name.text, index, array->count);
        value->type = array->element;
        value->at += within ? ((size_t)index - 1) * array->element->size : 0;
    } while (wf_accept(r, ','));
    return wf_expect(r, '}');
}

static wf_status read_component(wf_reader *r, wf_value *value)
{
    wf_name name;
    WF_TRY(wf_read_name(r, &name));
    for (const wf_field *field = value->type->fields; field; field = field->next) {
        r->steps.done++;
        if (wf_same_word(field->name.text, name.text)) {
            value->type = field->type;
            value->at += field->offset;
            return WF_OK;
        }
    }
    if (value->type->kind != WF_TYPE_OPAQUE && value->type != &WF_ANY_TYPE)
        return WF_REFUSE(r, "a %s has no component '%s'" WF_HINT "check its spelling",
                         value->type->name, name.text);
    if (value->type != &WF_ANY_TYPE)
        WF_TRY(wf_warn_once(r, "unmodelled", wf_here(r), "the components of a %s are not modelled",
                            value->type->name));
    value->type = &WF_ANY_TYPE;
    return WF_OK;
}

wf_status wf_read_datum(wf_reader *r, wf_symbol *datum, wf_value *out)
{
    WF_TRY(wf_resolve(r, datum));
    *out = (wf_value){.type = datum->type, .at = datum->at};
    if (!datum->at) {
        if (r->now.live)
            return WF_REFUSE(r,
                             "the optional parameter '%s' is not present" WF_HINT
                             "test it with Present first",
                             datum->name.text);
        WF_TRY(wf_push(r, datum->type, out));
    }
    out->datum = datum;
    out->constant = datum->access == WF_ACCESS_CONST;
    if (datum->unmodelled)
        WF_TRY(wf_warn_once(r, "unmodelled", wf_here(r), "'%s' is not modelled, and reads as 0",
                            datum->name.text));
    wf_advance(r);
    if (wf_accept(r, '{'))
        WF_TRY(read_indices(r, out));
    while (wf_accept(r, '.'))
        WF_TRY(read_component(r, out));
    return WF_OK;
}

/* Signals are declared in the controller's configuration, so a name that the cell lacks may be one:
 * where an instruction wants a signal, or where it has the customary prefix, as diReady has. */
static bool may_be_signal(const wf_name *name, const wf_type *hint)
{
    const char *const text = name->text;
    return hint == &WF_SIGNAL_TYPE ||
           (strchr("dag", wf_lower(text[0])) && text[1] && strchr("io", wf_lower(text[1])) &&
            text[2] && (text[2] < 'a' || text[2] > 'z'));
}

static wf_status read_named(wf_reader *r, const wf_type *hint, wf_value *out)
{
    const wf_name name = wf_name_of(&r->now.lexer);
    const wf_place place = wf_here(r);
    wf_symbol *symbol = wf_symbol_find(r, &name);
    if (!symbol) {
        if (wf_lexer_peek(&r->now.lexer) == '(')
            return WF_UNKNOWN(r, &name, WF_SYMBOL_FUNC);
        if (!may_be_signal(&name, hint))
            return WF_UNKNOWN(r, &name, WF_SYMBOL_DATUM);
        WF_TRY(wf_declare_signal(r, name.text, &symbol));
        WF_TRY(wf_warn_once(r, "signal", place,
                            "the cell has no signal '%s', so it drives nothing here; a controller "
                            "that lacks it refuses the program",
                            name.text));
    }
    if (symbol->kind == WF_SYMBOL_DATUM)
        return wf_read_datum(r, symbol, out);
    if (symbol->kind != WF_SYMBOL_FUNC)
        return WF_REFUSE(r, "'%s' has no value" WF_HINT "name a datum or a function", name.text);
    wf_advance(r);
    WF_TRY(wf_expect(r, '('));
    WF_TRY(wf_read_call(r, symbol, place, out));
    return wf_expect(r, ')');
}

static wf_status read_not(wf_reader *r, wf_value *out)
{
    wf_value operand;
    WF_TRY(read_from(r, BOTH, NULL, &operand));
    WF_TRY(wf_convert(r, &WF_BOOL_TYPE, &operand));
    WF_TRY(wf_push(r, &WF_BOOL_TYPE, out));
    *out->at = *operand.at == 0;
    out->constant = operand.constant;
    return WF_OK;
}

static wf_status read_operand(wf_reader *r, const wf_type *hint, wf_value *out)
{
    const int token = wf_token(r);
    switch (token) {
    case WF_TOKEN_NUMBER:
    case WF_TOKEN_STRING:
    case WF_KEY_TRUE:
    case WF_KEY_FALSE:
        return read_literal(r, out);
    case WF_TOKEN_NAME:
        return read_named(r, hint, out);
    case '[':
        return read_aggregate(r, hint, out);
    case '(':
        wf_advance(r);
        WF_TRY(wf_read_value(r, hint, out));
        return wf_expect(r, ')');
    case '+':
    case '-':
        wf_advance(r);
        WF_TRY(read_from(r, SIGN, hint, out));
        return token == '-' ? wf_negate(r, out) : WF_OK;
    case WF_KEY_NOT:
        wf_advance(r);
        return read_not(r, out);
    default:
        return WF_UNEXPECTED(r, "a value");
    }
}

static wf_status read_operations(wf_reader *r, int least, wf_value *left)
{
    for (int level; (level = precedence(wf_token(r))) >= least;) {
        const int operation = wf_token(r);
        const bool live = r->now.live;
        wf_value right;
        wf_advance(r);
        /* The right side does not run if the left settles the result. */
        if (operation == WF_KEY_AND || operation == WF_KEY_OR)
            r->now.live &= (*left->at != 0) == (operation == WF_KEY_AND);
        const wf_type *const hint = left->type == &WF_SIGNAL_TYPE ? NULL : left->type;
        const wf_status status = read_from(r, level + 1, hint, &right);
        r->now.live = live;
        WF_TRY(status);
        WF_TRY(wf_operate(r, operation, left, &right));
    }
    return WF_OK;
}

static wf_status read_from(wf_reader *r, int least, const wf_type *hint, wf_value *out)
{
    WF_TRY(wf_descend(r));
    wf_status status = read_operand(r, hint, out);
    if (status == WF_OK)
        status = read_operations(r, least, out);
    r->nesting--;
    return status;
}

wf_status wf_read_value(wf_reader *r, const wf_type *hint, wf_value *out)
{
    return read_from(r, EITHER, hint, out);
}

wf_status wf_convert(wf_reader *r, const wf_type *type, wf_value *value)
{
    if (type == &WF_ANY_TYPE || wf_type_fits(type, value->type))
        return WF_OK;
    if (value->type == &WF_ANY_TYPE) {
        const bool constant = value->constant;
        wf_symbol *const datum = value->datum;
        WF_TRY(wf_push(r, type, value));
        value->constant = constant && type->kind != WF_TYPE_NUM; /* its 0 is no divisor or size */
        value->datum = datum;
        return WF_OK;
    }
    if (value->type == &WF_SIGNAL_TYPE && type == &WF_NUM_TYPE) {
        *value = (wf_value){.type = type, .at = value->at};
        return !r->now.live || value->at[WF_SIGNAL_KNOWN] != 0
                   ? WF_OK
                   : wf_warn_once(r, "unmodelled", wf_here(r),
                                  "inputs are not modelled, so this signal reads as 0");
    }
    return WF_REFUSE_AT(r, ((wf_place){r->now.module->file, r->now.last_line}),
                        "expected a value of type %s, not %s%s" WF_HINT
                        "check the order of the arguments, and the declarations",
                        type->name,
                        type->kind == value->type->kind && type->element ? "such an " : "",
                        value->type->name);
}

wf_status wf_read_as(wf_reader *r, const wf_type *type, wf_value *out)
{
    WF_TRY(wf_read_value(r, type, out));
    return wf_convert(r, type, out);
}

/* Nearly all of a long program is plain numbers in aggregates. */
static bool read_plain_number(wf_reader *r, double *to)
{
    wf_lexer ahead = r->now.lexer;
    const bool negative = ahead.token == '-';
    if (negative)
        wf_lexer_next(&ahead);
    const char after = ahead.text[ahead.length];
    if (ahead.token != WF_TOKEN_NUMBER || (after != ',' && after != ']'))
        return false;
    *to = negative ? -ahead.number : ahead.number;
    r->now.lexer = ahead;
    wf_advance(r);
    return true;
}

wf_status wf_read_into(wf_reader *r, const wf_type *type, double *to, bool *constant)
{
    if (type == &WF_NUM_TYPE && read_plain_number(r, to))
        return WF_OK;
    if (type->kind == WF_TYPE_ARRAY && type->count && wf_token(r) == '[')
        return read_members(r, type, to, constant); /* it may be too large for the stack */
    const size_t mark = r->stack_used;
    wf_value value;
    WF_TRY(wf_read_as(r, type, &value));
    /* Arrays of any length are the only values that can differ in size from their type. */
    if (type != &WF_ANY_TYPE && value.type->size == type->size)
        memmove(to, value.at, type->size * sizeof *to);
    r->steps.done += type->size / 16;
    *constant &= value.constant;
    r->stack_used = mark;
    return WF_OK;
}
