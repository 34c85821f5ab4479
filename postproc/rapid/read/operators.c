/* RAPID's operators. Where the reader is not live, only constants have values that count. */
#include <float.h>
#include <stdio.h>

#include "postproc/rapid/read/reader.h"

bool wf_values_equal(const wf_value *a, const wf_value *b)
{
    if (a->type->size != b->type->size)
        return false;
    for (size_t i = 0; i < a->type->size; i++)
        if (a->at[i] != b->at[i])
            return false;
    return true;
}

static bool is_comparison(int operation)
{
    return operation == '<' || operation == '>' || operation == WF_TOKEN_AT_MOST ||
           operation == WF_TOKEN_AT_LEAST;
}

/* NULL if the operator does not take those types. */
static const wf_type *result_type(const wf_reader *r, int operation, const wf_type *a,
                                  const wf_type *b)
{
    const bool numbers = a == &WF_NUM_TYPE && b == a, vectors = a == r->pos && b == a;
    if (is_comparison(operation))
        return numbers ? &WF_BOOL_TYPE : NULL;
    switch (operation) {
    case '=':
    case WF_TOKEN_UNEQUAL:
        return wf_type_fits(a, b) ? &WF_BOOL_TYPE : NULL;
    case WF_KEY_AND:
    case WF_KEY_OR:
    case WF_KEY_XOR:
        return a == &WF_BOOL_TYPE && b == a ? a : NULL;
    case '+':
        return numbers || vectors || (a == &WF_STRING_TYPE && b == a) ? a : NULL;
    case '-':
        return numbers || vectors ? a : NULL;
    case '*':
        if (a == &WF_NUM_TYPE && b == r->pos)
            return b;
        return numbers || vectors || (a == r->pos && b == &WF_NUM_TYPE) ||
                       (a == r->orient && b == a)
                   ? a
                   : NULL;
    case '/':
        return numbers || (a == r->pos && b == &WF_NUM_TYPE) ? a : NULL;
    default:
        return numbers ? a : NULL;
    }
}

static double scalar_result(int operation, double a, double b)
{
    switch (operation) {
    case '+':
        return a + b;
    case '-':
        return a - b;
    case '*':
        return a * b;
    case '/':
        return a / b;
    case WF_KEY_DIV:
        return trunc(a / b);
    case WF_KEY_MOD:
        return fmod(a, b);
    case '<':
        return a < b;
    case '>':
        return a > b;
    case WF_TOKEN_AT_MOST:
        return a <= b;
    case WF_TOKEN_AT_LEAST:
        return a >= b;
    case WF_KEY_AND:
        return a != 0 && b != 0;
    case WF_KEY_OR:
        return a != 0 || b != 0;
    default:
        return (a != 0) != (b != 0);
    }
}

/* The cross product of two pos, or the product of two orient. */
static void multiply(const double *a, const double *b, size_t size, double *out)
{
    const size_t first = size - 3;
    const wf_v3 u = wf_v3_of(a + first), v = wf_v3_of(b + first);
    wf_v3 product = wf_v3_cross(u, v);
    if (first) {
        out[0] = a[0] * b[0] - wf_v3_dot(u, v);
        product = wf_v3_along(wf_v3_along(product, v, a[0]), u, b[0]);
    }
    out[first] = product.x;
    out[first + 1] = product.y;
    out[first + 2] = product.z;
}

static wf_status compute(wf_reader *r, int operation, const wf_value *a, const wf_value *b,
                         const wf_value *out)
{
    if (operation == '=' || operation == WF_TOKEN_UNEQUAL) {
        r->steps.done += a->type->size / 16;
        *out->at = wf_values_equal(a, b) == (operation == '=');
        return WF_OK;
    }
    if (out->type == &WF_STRING_TYPE) {
        char joined[8 * WF_LONGEST_STRING + 1];
        (void)snprintf(joined, sizeof joined, "%s%s", wf_string_at(r, a->at),
                       wf_string_at(r, b->at));
        return wf_make_string(r, joined, out->at);
    }
    const bool whole = operation == WF_KEY_DIV || operation == WF_KEY_MOD;
    if ((whole || operation == '/') && *b->at == 0)
        return WF_REFUSE(r, "division by zero" WF_HINT "test the divisor first");
    if (whole && (*a->at != floor(*a->at) || *b->at != floor(*b->at)))
        return WF_REFUSE(r, "DIV and MOD take whole numbers, not %g and %g" WF_HINT "use Trunc",
                         *a->at, *b->at);
    const size_t size = out->type->size;
    if (operation == '*' && size > 1 && a->type == b->type)
        multiply(a->at, b->at, size, out->at);
    else
        for (size_t i = 0; i < size; i++)
            out->at[i] = scalar_result(operation, a->at[a->type->size > 1 ? i : 0],
                                       b->at[b->type->size > 1 ? i : 0]);
    for (size_t i = 0; i < size; i++)
        if (!(fabs(out->at[i]) <= FLT_MAX))
            return WF_REFUSE(r, "the result is too large for a num" WF_HINT "check the operands");
    return WF_OK;
}

wf_status wf_operate(wf_reader *r, int operation, wf_value *left, wf_value *right)
{
    /* A signal reads as a number, and what is not known takes the type of its partner. */
    wf_value *const sides[] = {left, right};
    for (int i = 0; i < 2; i++)
        if (sides[i]->type == &WF_SIGNAL_TYPE)
            WF_TRY(wf_convert(r, &WF_NUM_TYPE, sides[i]));
    for (int i = 0; i < 2; i++)
        if (sides[i]->type == &WF_ANY_TYPE)
            WF_TRY(wf_convert(r, sides[1 - i]->type, sides[i]));
    const char *const names[] = {left->type->name, right->type->name};
    const wf_type *const type = left->type == &WF_ANY_TYPE
                                    ? &WF_ANY_TYPE
                                    : result_type(r, operation, left->type, right->type);
    if (!type)
        return WF_REFUSE(r, "the operator does not take a %s and a %s" WF_HINT "check both sides",
                         names[0], names[1]);
    wf_value result;
    WF_TRY(wf_push(r, type, &result));
    result.constant = left->constant && right->constant;
    if (type != &WF_ANY_TYPE && (r->now.live || result.constant))
        WF_TRY(compute(r, operation, left, right, &result));
    *left = result;
    return WF_OK;
}

wf_status wf_negate(wf_reader *r, wf_value *value)
{
    if (value->type != r->pos)
        WF_TRY(wf_convert(r, &WF_NUM_TYPE, value));
    wf_value result;
    WF_TRY(wf_push(r, value->type, &result));
    for (size_t i = 0; i < value->type->size; i++)
        result.at[i] = -value->at[i];
    result.constant = value->constant;
    *value = result;
    return WF_OK;
}
