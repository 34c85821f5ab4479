/* The plastics that Weft knows by name. */
#ifndef WF_CORE_MATERIAL_H
#define WF_CORE_MATERIAL_H

#include "core/options.h"

typedef struct wf_material {
    const char *name;
    double density;               /* g/cm³ */
    double nozzle_heat, bed_heat; /* °C */
} wf_material;

/** Finds the material that a setting names. */
wf_status wf_material_find(const wf_setting *name, wf_material *out, wf_error *err);

#endif
