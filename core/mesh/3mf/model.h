/* What the model parts of a 3MF hold, in mm, before components are expanded. */
#ifndef WF_CORE_MESH_3MF_MODEL_H
#define WF_CORE_MESH_3MF_MODEL_H

#include "core/geometry/vector.h"
#include "core/mesh/3mf/package.h"
#include "core/mesh/mesh.h"

/** What geometry is for, by its object's type or by a slicer's mark. */
typedef enum wf_3mf_role {
    WF_3MF_SOLID,
    WF_3MF_SURFACE,
    WF_3MF_SUPPORT,
    WF_3MF_OTHER,
    WF_3MF_NEGATIVE,
    WF_3MF_MODIFIER, /* blockers and enforcers too */
    WF_3MF_ROLES,
} wf_3mf_role;

/** Where the axes and the origin go. It may scale, shear and mirror. */
typedef struct wf_3mf_transform {
    wf_v3 x, y, z, origin;
} wf_3mf_transform;

#define WF_3MF_IDENTITY ((wf_3mf_transform){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}})

/** Each part numbers its own objects. */
typedef struct wf_3mf_key {
    uint32_t part, id;
} wf_3mf_key;

/** An item of the build, or a component. */
typedef struct wf_3mf_use {
    wf_3mf_key object;
    wf_3mf_transform transform;
    wf_3mf_role role;
    uint32_t part; /* that holds the use itself */
    long line;
} wf_3mf_use;

typedef struct wf_3mf_range {
    size_t first, count;
} wf_3mf_range;

typedef struct wf_3mf_object {
    wf_3mf_key key;
    long line;
    wf_3mf_role role;
    wf_3mf_range vertices, facets, components;
} wf_3mf_object;

typedef struct wf_3mf_facet {
    wf_triangle triangle; /* counted from its object's first vertex */
    wf_3mf_role role;
} wf_3mf_facet;

typedef struct wf_3mf_model {
    wf_package package;
    uint32_t root;
    WF_ARRAY(wf_v3) vertices;
    WF_ARRAY(wf_3mf_facet) facets;
    WF_ARRAY(wf_3mf_object) objects;
    WF_ARRAY(wf_3mf_use) components, items;
} wf_3mf_model;

/** Reads the open package's root part, and the parts that it refers to. */
wf_status wf_3mf_read_model(wf_3mf_model *model);

/** Gives roles to the components and facets that a slicer's project marks as not printed. */
wf_status wf_3mf_read_marks(wf_3mf_model *model);

/** NULL if there is no such object. */
const wf_3mf_object *wf_3mf_find(const wf_3mf_model *model, wf_3mf_key key);

/** Reads an attribute that must hold an id or an index. */
wf_status wf_3mf_index(const wf_xml_tag *tag, const char *name, uint32_t *value, wf_error *err);

/** Fails because the attribute is missing or is not what is `wanted`, such as "a number". */
wf_status wf_3mf_bad_value(const wf_xml_tag *tag, wf_xml_attribute found, const char *wanted,
                           wf_error *err);

/** Fails because the 3MF passes a limit. */
wf_status wf_3mf_too_many(int most, const char *what, wf_place place, wf_error *err);

/** Also closes the package. */
void wf_3mf_free(wf_3mf_model *model);

#endif
