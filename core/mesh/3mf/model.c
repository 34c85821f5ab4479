#include "core/mesh/3mf/model.h"

#include <string.h>

#include "core/limits.h"
#include "core/mesh/formats.h"
#include "core/number.h"
#include "core/strings.h"

#define CORE "http://schemas.microsoft.com/3dmanufacturing/core/2015/02"
#define PRODUCTION "http://schemas.microsoft.com/3dmanufacturing/production/2015/06"

typedef enum element {
    FOREIGN,
    DOCUMENT,
    MODEL,
    RESOURCES,
    OBJECT,
    MESH,
    VERTICES,
    TRIANGLES,
    COMPONENTS,
    BUILD,
    LEAF,
} element;

typedef struct reader {
    wf_3mf_model *model;
    wf_error *err;
    uint32_t part;
    double unit; /* mm */
    element open[WF_MOST_XML_DEPTH + 1];
} reader;

wf_status wf_3mf_bad_value(const wf_xml_tag *tag, wf_xml_attribute found, const char *wanted,
                           wf_error *err)
{
    if (!found.value)
        return WF_FAIL(err, WF_ERR_INPUT, tag->place, "<%s> has no %s" WF_MESH_DAMAGED, tag->name,
                       found.name);
    return WF_FAIL(err, WF_ERR_INPUT, tag->place,
                   "%s=\"%.*s\" of <%s> is not %s" WF_HINT "correct it, or export the file again",
                   found.name, (int)wf_min(80, (double)(found.end - found.value)), found.value,
                   tag->name, wanted);
}

wf_status wf_3mf_too_many(int most, const char *what, wf_place place, wf_error *err)
{
    return WF_FAIL(err, WF_ERR_TOO_LARGE, place,
                   "the 3MF has more than %d %s, which is the limit" WF_HINT
                   "export fewer or simpler objects",
                   most, what);
}

wf_status wf_3mf_index(const wf_xml_tag *tag, const char *name, uint32_t *value, wf_error *err)
{
    const wf_xml_attribute found = wf_xml_find(tag, "", name);
    const char *const end = found.value ? wf_index_read(wf_skip_space(found.value), value) : NULL;
    return end && wf_skip_space(end) == found.end
               ? WF_OK
               : wf_3mf_bad_value(tag, found, "a whole number", err);
}

static bool read_numbers(wf_xml_attribute found, double *values, size_t count)
{
    const char *at = found.value;
    for (size_t i = 0; at && i < count; i++)
        at = i == 0 || wf_is_space(*at) ? wf_number_read(wf_skip_space(at), '.', &values[i]) : NULL;
    return at && wf_skip_space(at) == found.end;
}

static wf_status check_extensions(const reader *r, const wf_xml_tag *tag)
{
    const wf_xml_attribute list = wf_xml_find(tag, "", "requiredextensions");
    for (const char *at = list.value; at && (at = wf_skip_space(at)) < list.end;) {
        const char *const prefix = at;
        while (at < list.end && !wf_is_space(*at))
            at++;
        const char *const space = wf_xml_declared_space(tag, prefix, (size_t)(at - prefix));
        if (!space)
            return wf_3mf_bad_value(tag, list, "a list of declared prefixes", r->err);
        if (strcmp(space, PRODUCTION) != 0 && strcmp(space, CORE) != 0)
            return WF_FAIL(
                r->err, WF_ERR_INPUT, tag->place,
                "the model requires the extension %.200s, which Weft does not read" WF_HINT
                "export it as a plain mesh",
                space);
    }
    return WF_OK;
}

static wf_status on_model(reader *r, const wf_xml_tag *tag)
{
    static const struct {
        const char *name;
        double mm;
    } UNITS[] = {{"micron", 0.001}, {"millimeter", 1}, {"centimeter", 10},
                 {"inch", 25.4},    {"foot", 304.8},   {"meter", 1000}};
    WF_TRY(check_extensions(r, tag));
    const wf_xml_attribute unit = wf_xml_find(tag, "", "unit");
    for (size_t i = 0; i < WF_COUNT(UNITS); i++)
        if (wf_xml_equals(unit, UNITS[i].name)) {
            r->unit = UNITS[i].mm;
            return WF_OK;
        }
    return unit.value
               ? wf_3mf_bad_value(tag, unit, "micron, millimeter, centimeter, inch, foot or meter",
                                  r->err)
               : WF_OK;
}

static wf_status on_object(reader *r, const wf_xml_tag *tag)
{
    wf_3mf_model *const m = r->model;
    wf_3mf_object object = {.key.part = r->part,
                            .line = tag->place.line,
                            .vertices.first = m->vertices.count,
                            .facets.first = m->facets.count,
                            .components.first = m->components.count};
    WF_TRY(wf_3mf_index(tag, "id", &object.key.id, r->err));
    const wf_xml_attribute type = wf_xml_find(tag, "", "type");
    if (wf_xml_equals(type, "support") || wf_xml_equals(type, "solidsupport"))
        object.role = WF_3MF_SUPPORT;
    else if (wf_xml_equals(type, "surface"))
        object.role = WF_3MF_SURFACE;
    else if (wf_xml_equals(type, "other"))
        object.role = WF_3MF_OTHER;
    else if (type.value && !wf_xml_equals(type, "model"))
        return wf_3mf_bad_value(tag, type, "model, support, solidsupport, surface or other",
                                r->err);
    if (m->objects.count == WF_MOST_3MF_OBJECTS)
        return wf_3mf_too_many(WF_MOST_3MF_OBJECTS, "objects", tag->place, r->err);
    return WF_PUSH(m->objects, object) ? WF_OK : WF_OUT_OF_MEMORY(r->err);
}

/* A second mesh would count its corners from the first one's vertices. */
static wf_status on_mesh(reader *r, const wf_xml_tag *tag)
{
    if (WF_LAST(r->model->objects).vertices.count == 0)
        return WF_OK;
    return WF_FAIL(r->err, WF_ERR_INPUT, tag->place,
                   "this object has a second <mesh>" WF_MESH_DAMAGED);
}

static wf_status on_vertex(reader *r, const wf_xml_tag *tag)
{
    static const char *const AXES[] = {"x", "y", "z"};
    double xyz[3] = {0};
    for (size_t i = 0; i < 3; i++) {
        const wf_xml_attribute found = wf_xml_find(tag, "", AXES[i]);
        if (!read_numbers(found, &xyz[i], 1))
            return wf_3mf_bad_value(tag, found, "a number", r->err);
    }
    if (r->model->vertices.count == WF_MOST_VERTICES)
        return wf_3mf_too_many(WF_MOST_VERTICES, "vertices", tag->place, r->err);
    WF_LAST(r->model->objects).vertices.count++;
    return WF_PUSH(r->model->vertices, wf_v3_scale(wf_v3_of(xyz), r->unit))
               ? WF_OK
               : WF_OUT_OF_MEMORY(r->err);
}

static wf_status on_triangle(reader *r, const wf_xml_tag *tag)
{
    static const char *const CORNERS[] = {"v1", "v2", "v3"};
    wf_3mf_object *const object = &WF_LAST(r->model->objects);
    wf_3mf_facet facet = {.role = WF_3MF_SOLID};
    for (size_t i = 0; i < 3; i++) {
        WF_TRY(wf_3mf_index(tag, CORNERS[i], &facet.triangle.corner[i], r->err));
        if (facet.triangle.corner[i] >= object->vertices.count)
            return WF_FAIL(r->err, WF_ERR_INPUT, tag->place,
                           "this triangle uses vertex %u, but its object has %zu, counted from "
                           "0" WF_MESH_DAMAGED,
                           facet.triangle.corner[i], object->vertices.count);
    }
    if (r->model->facets.count == WF_MOST_TRIANGLES)
        return wf_3mf_too_many(WF_MOST_TRIANGLES, "triangles", tag->place, r->err);
    object->facets.count++;
    return WF_PUSH(r->model->facets, facet) ? WF_OK : WF_OUT_OF_MEMORY(r->err);
}

static wf_status read_use(const reader *r, const wf_xml_tag *tag, wf_3mf_use *use)
{
    const wf_3mf_model *const m = r->model;
    *use = (wf_3mf_use){.object.part = r->part,
                        .transform = WF_3MF_IDENTITY,
                        .part = r->part,
                        .line = tag->place.line};
    if (m->components.count + m->items.count == WF_MOST_3MF_OBJECTS)
        return wf_3mf_too_many(WF_MOST_3MF_OBJECTS, "items and components", tag->place, r->err);
    WF_TRY(wf_3mf_index(tag, "objectid", &use->object.id, r->err));

    const wf_xml_attribute path = wf_xml_find(tag, PRODUCTION, "path");
    if (path.value)
        WF_TRY(wf_package_follow(&m->package, tag, path, &use->object.part));
    if (use->object.part != r->part && r->part != m->root)
        return WF_FAIL(r->err, WF_ERR_INPUT, tag->place,
                       "only the root part may refer to another part" WF_MESH_DAMAGED);

    const wf_xml_attribute matrix = wf_xml_find(tag, "", "transform");
    if (matrix.value == matrix.end)
        return WF_OK;
    double rows[12] = {0};
    if (!read_numbers(matrix, rows, WF_COUNT(rows)))
        return wf_3mf_bad_value(tag, matrix, "12 numbers", r->err);
    use->transform = (wf_3mf_transform){wf_v3_of(rows), wf_v3_of(rows + 3), wf_v3_of(rows + 6),
                                        wf_v3_scale(wf_v3_of(rows + 9), r->unit)};
    return WF_OK;
}

static wf_status on_component(reader *r, const wf_xml_tag *tag)
{
    wf_3mf_use use;
    WF_TRY(read_use(r, tag, &use));
    WF_LAST(r->model->objects).components.count++;
    return WF_PUSH(r->model->components, use) ? WF_OK : WF_OUT_OF_MEMORY(r->err);
}

static wf_status on_item(reader *r, const wf_xml_tag *tag)
{
    if (r->part != r->model->root) /* only the root's build is printed */
        return WF_OK;
    wf_3mf_use use;
    WF_TRY(read_use(r, tag, &use));
    return WF_PUSH(r->model->items, use) ? WF_OK : WF_OUT_OF_MEMORY(r->err);
}

static const struct {
    element parent, self;
    const char *name;
    wf_status (*read)(reader *r, const wf_xml_tag *tag);
} GRAMMAR[] = {
    {VERTICES, LEAF, "vertex", on_vertex},
    {TRIANGLES, LEAF, "triangle", on_triangle},
    {DOCUMENT, MODEL, "model", on_model},
    {MODEL, RESOURCES, "resources", NULL},
    {RESOURCES, OBJECT, "object", on_object},
    {OBJECT, MESH, "mesh", on_mesh},
    {MESH, VERTICES, "vertices", NULL},
    {MESH, TRIANGLES, "triangles", NULL},
    {OBJECT, COMPONENTS, "components", NULL},
    {COMPONENTS, LEAF, "component", on_component},
    {MODEL, BUILD, "build", NULL},
    {BUILD, LEAF, "item", on_item},
};

static wf_status on_start(void *user, const wf_xml_tag *tag)
{
    reader *const r = user;
    const element parent = r->open[tag->depth - 1];
    const bool is_core = strcmp(tag->space, CORE) == 0;
    r->open[tag->depth] = FOREIGN;
    for (size_t i = 0; is_core && i < WF_COUNT(GRAMMAR); i++)
        if (GRAMMAR[i].parent == parent && strcmp(GRAMMAR[i].name, tag->name) == 0) {
            r->open[tag->depth] = GRAMMAR[i].self;
            return GRAMMAR[i].read ? GRAMMAR[i].read(r, tag) : WF_OK;
        }
    if (parent == DOCUMENT)
        return WF_FAIL(r->err, WF_ERR_INPUT, tag->place,
                       "expected <model> of the namespace " CORE WF_HINT
                       "export the part as 3MF again");
    /* Passing over a misspelt entry of a list would lose geometry, or renumber it. */
    if (is_core &&
        (parent == VERTICES || parent == TRIANGLES || parent == COMPONENTS || parent == BUILD))
        return WF_FAIL(r->err, WF_ERR_INPUT, tag->place,
                       "<%s> does not belong here" WF_MESH_DAMAGED, tag->name);
    return WF_OK;
}

static wf_status read_once(wf_3mf_model *model, uint32_t part, bool *is_read)
{
    if (is_read[part])
        return WF_OK;
    is_read[part] = true;
    reader r = {model, &model->package.ctx->error, part, .unit = 1, .open = {DOCUMENT}};
    return wf_package_stream(&model->package, part, &(wf_xml_handler){on_start, .user = &r});
}

static int by_key(const void *left, const void *right)
{
    const wf_3mf_key a = ((const wf_3mf_object *)left)->key,
                     b = ((const wf_3mf_object *)right)->key;
    return a.part != b.part ? (a.part > b.part) - (a.part < b.part) : (a.id > b.id) - (a.id < b.id);
}

wf_status wf_3mf_read_model(wf_3mf_model *model)
{
    wf_error *const err = &model->package.ctx->error;
    bool is_read[WF_MOST_3MF_PARTS] = {false};
    WF_TRY(wf_package_root(&model->package, &model->root));
    WF_TRY(read_once(model, model->root, is_read));
    for (size_t i = 0; i < model->items.count; i++)
        WF_TRY(read_once(model, model->items.at[i].object.part, is_read));
    for (size_t i = 0; i < model->components.count; i++)
        WF_TRY(read_once(model, model->components.at[i].object.part, is_read));
    if (model->items.count == 0 || model->objects.count == 0)
        return WF_FAIL(
            err, WF_ERR_INPUT, WF_IN_FILE(model->package.file),
            "the 3MF has no %s" WF_HINT
            "put the part on the build plate, and export the model rather than its G-code",
            model->objects.count ? "<item> in its <build>" : "<object> in its <resources>");

    qsort(model->objects.at, model->objects.count, sizeof *model->objects.at, by_key);
    for (size_t i = 1; i < model->objects.count; i++) {
        const wf_3mf_object *const object = &model->objects.at[i];
        if (by_key(object - 1, object) != 0)
            continue;
        wf_error_set(err, WF_ERR_INPUT, WF_NOWHERE, "two objects have the id %u" WF_MESH_DAMAGED,
                     object->key.id);
        return wf_package_blame(&model->package, object->key.part, object->line);
    }
    return WF_OK;
}

const wf_3mf_object *wf_3mf_find(const wf_3mf_model *model, wf_3mf_key key)
{
    return bsearch(&(wf_3mf_object){.key = key}, model->objects.at, model->objects.count,
                   sizeof *model->objects.at, by_key);
}

void wf_3mf_free(wf_3mf_model *model)
{
    wf_package_close(&model->package);
    WF_RELEASE(model->vertices);
    WF_RELEASE(model->facets);
    WF_RELEASE(model->objects);
    WF_RELEASE(model->components);
    WF_RELEASE(model->items);
}
