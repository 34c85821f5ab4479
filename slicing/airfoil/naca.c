/* NACA 4- and 5-digit sections, from the equations of NACA Reports 460 and 537. */
#include "slicing/airfoil/outline.h"

#include <stdio.h>

#include "core/strings.h"

enum { STATIONS = 120 };

typedef struct mean_line {
    double camber, crest; /* 4 digits: the greatest height, and where it is */
    double joint, k1, k2; /* 5 digits: where the front cubic ends, its factor, and k2 / k1 */
} mean_line;

/* The five-digit lines for a design lift coefficient of 0.3, by the second and third digit. */
static const mean_line FIVE_DIGIT_LINES[2][6] = {
    {[1] = {.joint = 0.0580, .k1 = 361.4},
     {.joint = 0.1260, .k1 = 51.64},
     {.joint = 0.2025, .k1 = 15.957},
     {.joint = 0.2900, .k1 = 6.643},
     {.joint = 0.3910, .k1 = 3.230}},
    {[2] = {.joint = 0.1300, .k1 = 51.99, .k2 = 0.000764},
     {.joint = 0.2170, .k1 = 15.793, .k2 = 0.00677},
     {.joint = 0.3180, .k1 = 6.520, .k2 = 0.0303},
     {.joint = 0.4410, .k1 = 3.191, .k2 = 0.1355}},
};

/* The mean line's height (x) and slope (y) at a station. */
static wf_v2 mean_line_at(const mean_line *line, double x)
{
    if (line->camber > 0) {
        const double reach = x < line->crest ? line->crest : 1 - line->crest;
        const double from_crest = (x - line->crest) / reach;
        return (wf_v2){line->camber * (1 - from_crest * from_crest),
                       -2 * line->camber * from_crest / reach};
    }
    /* The plain lines are the reflexed ones with k2 = 0. */
    const double r = line->joint, cubic = x < r ? 1 : line->k2;
    const double fall = line->k2 * pow(1 - r, 3) + pow(r, 3);
    return (wf_v2){line->k1 / 6 * (cubic * pow(x - r, 3) - fall * x + pow(r, 3)),
                   line->k1 / 6 * (3 * cubic * pow(x - r, 2) - fall)};
}

static double half_thickness(double thickness, double x)
{
    return 5 * thickness *
           (0.2969 * sqrt(x) + x * (-0.1260 + x * (-0.3516 + x * (0.2843 - 0.1015 * x))));
}

static const char *digits_of(const char *name)
{
    return name + 4 + (name[4] == ' ' || name[4] == '-' || name[4] == '_');
}

bool wf_naca_is_name(const char *name)
{
    if (!wf_starts_with_word(name, "naca") || !wf_is_digit(*digits_of(name)))
        return false;
    return !*wf_path_extension(name) && wf_path_name(name) == name;
}

static wf_status read_name(const wf_setting *given, mean_line *line, double *thickness,
                           wf_error *err)
{
    const char *const name = given->value;
    int digit[6] = {0};
    size_t count = 0;
    const char *const text = digits_of(name);
    for (; count < 6 && wf_is_digit(text[count]); count++)
        digit[count] = text[count] - '0';
    if (text[count] || count < 4 || count > 5)
        return WF_FAIL(
            err, WF_ERR_INPUT, given->place,
            "'%.80s' is neither a file nor a 4- or 5-digit NACA section" WF_HINT
            "write a name like naca2412 or naca23012; other series need a coordinate file",
            name);
    *thickness = (digit[count - 2] * 10 + digit[count - 1]) / 100.0;
    if (*thickness == 0)
        return WF_FAIL(err, WF_ERR_INPUT, given->place,
                       "%s has no thickness" WF_HINT
                       "the last two digits are the thickness in percent of the chord",
                       name);
    if (count == 4) {
        *line = (mean_line){.camber = digit[0] / 100.0, .crest = digit[1] / 10.0};
        if (digit[0] && !digit[1])
            return WF_FAIL(err, WF_ERR_INPUT, given->place,
                           "%s has camber, but no place for it" WF_HINT
                           "the second digit is that place in tenths of the chord, as in naca2412",
                           name);
        return WF_OK;
    }
    if (digit[1] > 5 || digit[2] > 1 || FIVE_DIGIT_LINES[digit[2]][digit[1]].k1 == 0)
        return WF_FAIL(err, WF_ERR_INPUT, given->place,
                       "%s has no published 5-digit mean line" WF_HINT
                       "the second and third digits are 10 to 50, or 21 to 51 for reflex; the "
                       "6-series needs a coordinate file",
                       name);
    *line = FIVE_DIGIT_LINES[digit[2]][digit[1]];
    line->k1 *= digit[0] / 2.0;
    return WF_OK;
}

wf_status wf_naca_outline(const wf_setting *name, wf_outline *out, wf_error *err)
{
    *out = (wf_outline){.layout = "generated"};
    mean_line line;
    double thickness;
    WF_TRY(read_name(name, &line, &thickness, err));
    (void)snprintf(out->name, sizeof out->name, "NACA %s", digits_of(name->value));
    for (int i = STATIONS; i >= -STATIONS; i--) {
        const double x = (1 - cos(WF_PI * i / STATIONS)) / 2;
        const wf_v2 mean = mean_line_at(&line, x);
        const wf_v2 across = wf_v2_unit((wf_v2){-mean.y, 1});
        if (!WF_PUSH(out->points, wf_v2_along((wf_v2){x, mean.x}, across,
                                              copysign(half_thickness(thickness, x), i))))
            return WF_OUT_OF_MEMORY(err);
    }
    return WF_OK;
}
