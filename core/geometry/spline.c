#include "core/geometry/spline.h"

#include <stdlib.h>

/* One equation for the slopes m: below m[i-1] + middle m[i] + above m[i+1] = value. */
typedef struct row {
    double below, middle, above;
    wf_v2 value;
    double step;  /* of the parameter, to the next knot */
    wf_v2 secant; /* over that step */
} row;

/* The end's equation; `near` is the end piece and `far` the one next to it. */
static void set_end(row *end, double *inward, const row *near, const row *far)
{
    const double both = near->step + far->step;
    end->middle = far->step;
    *inward = both;
    end->value = wf_v2_along(wf_v2_scale(near->secant, (near->step + 2 * both) * far->step / both),
                             far->secant, near->step * near->step / both);
}

static void set_equations(row *rows, size_t count)
{
    for (size_t i = 1; i + 1 < count; i++) {
        const row *const before = &rows[i - 1];
        row *const at = &rows[i];
        at->below = at->step;
        at->middle = 2 * (before->step + at->step);
        at->above = before->step;
        at->value =
            wf_v2_along(wf_v2_scale(before->secant, 3 * at->step), at->secant, 3 * before->step);
    }
    row *const first = &rows[0], *const last = &rows[count - 1];
    if (count > 3) {
        set_end(first, &first->above, first, first + 1);
        set_end(last, &last->below, last - 1, last - 2);
        return;
    }
    /* Two knots give a line and three a parabola. */
    const double inward = count == 3;
    first->middle = last->middle = 1;
    first->above = last->below = inward;
    first->value = wf_v2_scale(first->secant, 1 + inward);
    last->value = wf_v2_scale(last[-1].secant, 1 + inward);
}

/* Thomas's algorithm. Leaves the slopes in `value`. */
static void solve(row *rows, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        const double factor = rows[i].below / rows[i - 1].middle;
        rows[i].middle -= factor * rows[i - 1].above;
        rows[i].value = wf_v2_along(rows[i].value, rows[i - 1].value, -factor);
    }
    for (size_t i = count; i-- > 0;) {
        if (i + 1 < count)
            rows[i].value = wf_v2_along(rows[i].value, rows[i + 1].value, -rows[i].above);
        rows[i].value = wf_v2_scale(rows[i].value, 1 / rows[i].middle);
    }
}

bool wf_spline_fit(const wf_v2 *knots, size_t count, wf_cubic *pieces)
{
    row *const rows = calloc(count, sizeof *rows);
    if (!rows)
        return false;
    for (size_t i = 0; i + 1 < count; i++) {
        rows[i].step = sqrt(wf_v2_distance(knots[i + 1], knots[i]));
        rows[i].secant = wf_v2_scale(wf_v2_sub(knots[i + 1], knots[i]), 1 / rows[i].step);
    }
    set_equations(rows, count);
    solve(rows, count);
    for (size_t i = 0; i + 1 < count; i++) {
        const wf_v2 chord = wf_v2_sub(knots[i + 1], knots[i]);
        const wf_v2 leave = wf_v2_scale(rows[i].value, rows[i].step);
        const wf_v2 arrive = wf_v2_scale(rows[i + 1].value, rows[i].step);
        const wf_v2 cubic = wf_v2_along(wf_v2_add(leave, arrive), chord, -2);
        pieces[i] = (wf_cubic){{knots[i], leave, wf_v2_sub(wf_v2_sub(chord, leave), cubic), cubic}};
    }
    free(rows);
    return true;
}
