/* Slicers store modifiers and the like as ordinary meshes, and say what they are in a side file. */
#include <string.h>

#include "core/limits.h"
#include "core/mesh/3mf/model.h"
#include "core/mesh/formats.h"

typedef struct reader {
    wf_3mf_model *model;
    wf_error *err;
    const wf_3mf_object *object; /* being described; NULL if the model has none such */
    size_t parts, marks;         /* of this object; in all */
    size_t first, end;           /* the facets of the latest volume */
    bool in_volume;
    wf_3mf_role role; /* of the open volume */
    bool unmatched;   /* a mark fits nothing in the model */
} reader;

static wf_status read_role(const reader *r, const wf_xml_tag *tag, const char *name,
                           wf_3mf_role *role)
{
    static const struct {
        const char *bambu, *prusa;
        wf_3mf_role role;
    } KINDS[] = {
        {"normal_part", "ModelPart", WF_3MF_SOLID},
        {"negative_part", "NegativeVolume", WF_3MF_NEGATIVE},
        {"modifier_part", "ParameterModifier", WF_3MF_MODIFIER},
        {"support_blocker", "SupportBlocker", WF_3MF_MODIFIER},
        {"support_enforcer", "SupportEnforcer", WF_3MF_MODIFIER},
    };
    const wf_xml_attribute found = wf_xml_find(tag, "", name);
    for (size_t i = 0; i < WF_COUNT(KINDS); i++)
        if (wf_xml_equals(found, KINDS[i].bambu) || wf_xml_equals(found, KINDS[i].prusa)) {
            *role = KINDS[i].role;
            return WF_OK;
        }
    return found.value ? wf_3mf_bad_value(tag, found, "a kind of part that Weft knows", r->err)
                       : WF_OK;
}

static wf_status on_object(reader *r, const wf_xml_tag *tag)
{
    wf_3mf_key key = {.part = r->model->root};
    WF_TRY(wf_3mf_index(tag, "id", &key.id, r->err));
    r->object = wf_3mf_find(r->model, key);
    r->parts = r->end = 0;
    return WF_OK;
}

/* Bambu Studio and Orca mark components. Two may share a mesh, and so an id, so the component at
 * the part's own position is tried first. */
static wf_status on_part(reader *r, const wf_xml_tag *tag)
{
    const size_t position = r->parts++, count = r->object ? r->object->components.count : 0;
    wf_3mf_role role = WF_3MF_SOLID;
    WF_TRY(read_role(r, tag, "subtype", &role));
    if (role == WF_3MF_SOLID)
        return WF_OK;
    if (++r->marks > WF_MOST_3MF_MARKS)
        return wf_3mf_too_many(WF_MOST_3MF_MARKS, "modifiers", tag->place, r->err);
    uint32_t id;
    WF_TRY(wf_3mf_index(tag, "id", &id, r->err));
    for (size_t i = 0; i < count; i++) {
        wf_3mf_use *const use =
            &r->model->components.at[r->object->components.first + (position + i) % count];
        if (use->object.id == id) {
            use->role = role;
            return WF_OK;
        }
    }
    r->unmatched = true;
    return WF_OK;
}

/* PrusaSlicer marks runs of one mesh's triangles, in order. */
static wf_status on_volume(reader *r, const wf_xml_tag *tag)
{
    uint32_t first, last;
    WF_TRY(wf_3mf_index(tag, "firstid", &first, r->err));
    WF_TRY(wf_3mf_index(tag, "lastid", &last, r->err));
    if (first < r->end || last < first)
        return WF_FAIL(r->err, WF_ERR_INPUT, tag->place,
                       "the volume of triangles %u to %u is out of order" WF_MESH_DAMAGED, first,
                       last);
    r->first = first;
    r->end = (size_t)last + 1;
    r->role = WF_3MF_SOLID;
    r->in_volume = true;
    return WF_OK;
}

static wf_status on_volume_setting(reader *r, const wf_xml_tag *tag)
{
    const wf_xml_attribute key = wf_xml_find(tag, "", "key");
    /* Older projects have only this flag. */
    if (r->role == WF_3MF_SOLID && wf_xml_equals(key, "modifier") &&
        wf_xml_equals(wf_xml_find(tag, "", "value"), "1"))
        r->role = WF_3MF_MODIFIER;
    return wf_xml_equals(key, "volume_type") ? read_role(r, tag, "value", &r->role) : WF_OK;
}

static wf_status on_start(void *user, const wf_xml_tag *tag)
{
    reader *const r = user;
    if (tag->depth == 2 && strcmp(tag->name, "object") == 0)
        return on_object(r, tag);
    if (tag->depth == 3 && strcmp(tag->name, "part") == 0)
        return on_part(r, tag);
    if (tag->depth == 3 && strcmp(tag->name, "volume") == 0)
        return on_volume(r, tag);
    return r->in_volume && strcmp(tag->name, "metadata") == 0 ? on_volume_setting(r, tag) : WF_OK;
}

static wf_status on_end(void *user, size_t depth)
{
    reader *const r = user;
    if (depth == 2)
        r->object = NULL;
    if (depth != 3 || !r->in_volume)
        return WF_OK;
    r->in_volume = false;
    if (r->role == WF_3MF_SOLID)
        return WF_OK;
    if (++r->marks > WF_MOST_3MF_MARKS)
        return wf_3mf_too_many(WF_MOST_3MF_MARKS, "modifiers", WF_NOWHERE, r->err);
    const bool fits = r->object && r->end <= r->object->facets.count;
    r->unmatched |= !fits;
    for (size_t i = r->first; fits && i < r->end; i++) {
        wf_3mf_facet *const facet = &r->model->facets.at[r->object->facets.first + i];
        if (facet->role != WF_3MF_SOLID)
            return WF_FAIL(r->err, WF_ERR_INPUT, WF_NOWHERE,
                           "triangle %zu of object %u is in two volumes" WF_MESH_DAMAGED, i,
                           r->object->key.id);
        facet->role = r->role;
    }
    return WF_OK;
}

wf_status wf_3mf_read_marks(wf_3mf_model *model)
{
    static const char *const FILES[] = {"Metadata/model_settings.config",
                                        "Metadata/Slic3r_PE_model.config"};
    wf_package *const package = &model->package;
    for (size_t i = 0; i < WF_COUNT(FILES); i++) {
        reader r = {.model = model, .err = &package->ctx->error};
        uint32_t part;
        if (wf_package_find(package, FILES[i], strlen(FILES[i]), &part))
            WF_TRY(
                wf_package_stream(package, part, &(wf_xml_handler){on_start, on_end, .user = &r}));
        if (r.unmatched)
            wf_warn(package->ctx, "mesh", WF_IN_FILE(package->file),
                    "%s marks a part as not printed, but the mark fits nothing in the model, so "
                    "the part may be read as solid; export the plate as STL",
                    FILES[i]);
    }
    return WF_OK;
}
