#include "core/mesh/ply_header.h"

#include <string.h>

#include "core/mesh/formats.h"
#include "core/strings.h"

static const wf_ply_type TYPES[] = {
    {"char", "int8", 1, WF_PLY_SIGNED},   {"uchar", "uint8", 1, WF_PLY_UNSIGNED},
    {"short", "int16", 2, WF_PLY_SIGNED}, {"ushort", "uint16", 2, WF_PLY_UNSIGNED},
    {"int", "int32", 4, WF_PLY_SIGNED},   {"uint", "uint32", 4, WF_PLY_UNSIGNED},
    {"float", "float32", 4, WF_PLY_REAL}, {"double", "float64", 8, WF_PLY_REAL},
};

bool wf_ply_is_certain(const wf_bytes *bytes)
{
    return strncmp(bytes->at, "ply\n", 4) == 0 || strncmp(bytes->at, "ply\r", 4) == 0;
}

/* Moves *text past `word` if that comes next. */
static bool take(const char **text, const char *word)
{
    *text = wf_skip_space(*text);
    if (wf_word_length(*text) != strlen(word) || !wf_starts_with_word(*text, word))
        return false;
    *text += strlen(word);
    return true;
}

size_t wf_ply_header_size(const wf_bytes *bytes)
{
    for (const char *at = bytes->at; *at; at += strcspn(at, "\r\n")) {
        if (!take(&at, "end_header"))
            continue;
        /* One line end only: binary data may start with the same bytes. */
        at += strspn(at, " \t");
        at += *at == '\r';
        at += *at == '\n';
        return (size_t)(at - bytes->at);
    }
    return bytes->size;
}

static wf_status expected(const char *what, const char *found, wf_place place, wf_error *err)
{
    found = wf_skip_space(found);
    return WF_FAIL(err, WF_ERR_INPUT, place,
                   "expected %s, not '%.*s'" WF_HINT "export the file again as PLY 1.0", what,
                   wf_word_shown(found), found);
}

static wf_status read_format(const char *line, wf_ply_header *header, wf_place place, wf_error *err)
{
    if (take(&line, "ascii"))
        header->encoding = WF_PLY_ASCII;
    else if (take(&line, "binary_little_endian"))
        header->encoding = WF_PLY_LITTLE_ENDIAN;
    else if (take(&line, "binary_big_endian"))
        header->encoding = WF_PLY_BIG_ENDIAN;
    else
        return expected("ascii, binary_little_endian or binary_big_endian", line, place, err);
    return take(&line, "1.0") || take(&line, "1") ? WF_OK
                                                  : expected("version 1.0", line, place, err);
}

static wf_status read_element(const char *line, wf_ply_header *header, wf_place place,
                              wf_error *err)
{
    wf_ply_element element = {.name = wf_skip_space(line),
                              .line = place.line,
                              .first_property = header->properties.count};
    if (take(&line, "vertex"))
        element.kind = WF_PLY_VERTICES;
    else if (take(&line, "face"))
        element.kind = WF_PLY_FACES;
    else
        line += wf_word_length(line);
    if (!wf_index_take(&line, &element.count))
        return expected("the element's count", line, place, err);
    return WF_PUSH(header->elements, element) ? WF_OK : WF_OUT_OF_MEMORY(err);
}

static wf_status read_type(const char **line, const wf_ply_type **type, wf_place place,
                           wf_error *err)
{
    for (size_t i = 0; i < WF_COUNT(TYPES); i++)
        if (take(line, TYPES[i].name) || take(line, TYPES[i].sized_name)) {
            *type = &TYPES[i];
            return WF_OK;
        }
    return expected("a type such as float, int or uchar", *line, place, err);
}

static wf_ply_use use_of(const wf_ply_element *element, bool is_list, const char *name)
{
    static const char *const AXES[] = {"x", "y", "z"};
    if (element->kind == WF_PLY_VERTICES && !is_list)
        for (size_t axis = 0; axis < WF_COUNT(AXES); axis++)
            if (take(&name, AXES[axis]))
                return (wf_ply_use)axis;
    if (element->kind == WF_PLY_FACES && is_list &&
        (take(&name, "vertex_indices") || take(&name, "vertex_index")))
        return WF_PLY_CORNERS;
    return WF_PLY_UNUSED;
}

static wf_status read_property(const char *line, wf_ply_header *header, wf_place place,
                               wf_error *err)
{
    if (header->elements.count == 0)
        return expected("an element", "property", place, err);
    wf_ply_property property = {0};
    if (take(&line, "list"))
        WF_TRY(read_type(&line, &property.count_type, place, err));
    WF_TRY(read_type(&line, &property.type, place, err));
    wf_ply_element *const element = &WF_LAST(header->elements);
    property.use = use_of(element, property.count_type != NULL, line);
    element->property_count++;
    return WF_PUSH(header->properties, property) ? WF_OK : WF_OUT_OF_MEMORY(err);
}

static wf_status check_uses(const wf_ply_header *header, const char *file, wf_error *err)
{
    static const char *const NAMES[] = {"vertex property x", "vertex property y",
                                        "vertex property z", "face list vertex_indices"};
    size_t faces = 0, elements[3] = {0}, uses[WF_PLY_UNUSED + 1] = {0};
    for (size_t i = 0; i < header->elements.count; i++) {
        const wf_ply_element *const element = &header->elements.at[i];
        faces += element->kind == WF_PLY_FACES ? element->count : 0;
        if (element->kind != WF_PLY_OTHER && elements[element->kind]++)
            return expected("one element of each name", element->name,
                            (wf_place){file, element->line}, err);
    }
    if (faces == 0)
        return WF_FAIL(
            err, WF_ERR_INPUT, WF_IN_FILE(file),
            "the file has no faces: it is a point cloud, or holds only edges or strips" WF_HINT
            "make a surface of it, and export that as triangles");
    for (size_t i = 0; i < header->properties.count; i++)
        uses[header->properties.at[i].use]++;
    for (size_t use = 0; use < WF_COUNT(NAMES); use++)
        if (uses[use] != 1)
            return WF_FAIL(err, WF_ERR_INPUT, WF_IN_FILE(file),
                           "the header has the %s %zu times, and needs it once" WF_MESH_DAMAGED,
                           NAMES[use], uses[use]);
    return WF_OK;
}

wf_status wf_ply_header_read(wf_text *text, wf_ply_header *out, wf_error *err)
{
    bool begun = false;
    for (const char *line; (line = wf_text_next_line(text));) {
        const wf_place place = wf_text_place(text);
        if (!*wf_skip_space(line) || take(&line, "comment") || take(&line, "obj_info"))
            continue;
        if (!begun && !take(&line, "ply"))
            return expected("'ply'", line, place, err);
        if (!begun)
            begun = true;
        else if (take(&line, "format"))
            WF_TRY(read_format(line, out, place, err));
        else if (take(&line, "element"))
            WF_TRY(read_element(line, out, place, err));
        else if (take(&line, "property"))
            WF_TRY(read_property(line, out, place, err));
        else if (take(&line, "end_header"))
            return out->encoding == WF_PLY_UNSTATED ? expected("a format", "end_header", place, err)
                                                    : check_uses(out, text->file, err);
        else
            return expected("format, element, property, comment or end_header", line, place, err);
    }
    return WF_FAIL(err, WF_ERR_INPUT, wf_text_place(text),
                   "the file ends before end_header" WF_MESH_DAMAGED);
}
