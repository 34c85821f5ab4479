#include "core/material.h"

#include "core/strings.h"
#include "core/suggest.h"

/* PLA's temperatures are Arigela et al.'s; the others are usual starting points. */
static const wf_material MATERIALS[] = {
    {"PLA", 1.24, 195, 70},
    {"PETG", 1.27, 240, 80},
    {"ABS", 1.04, 245, 100},
};

wf_status wf_material_find(const wf_setting *name, wf_material *out, wf_error *err)
{
    wf_suggestion suggestion = {.typed = name->value};
    for (size_t i = 0; i < WF_COUNT(MATERIALS); i++) {
        if (wf_same_word(MATERIALS[i].name, name->value)) {
            *out = MATERIALS[i];
            return WF_OK;
        }
        wf_suggestion_offer(&suggestion, MATERIALS[i].name);
    }
    return WF_FAIL_UNKNOWN(err, WF_ERR_USAGE, name->place, &suggestion, "material", "");
}
