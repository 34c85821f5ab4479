/* The header of a PLY file, which lays out the data after it. */
#ifndef WF_CORE_MESH_PLY_HEADER_H
#define WF_CORE_MESH_PLY_HEADER_H

#include <stdint.h>

#include "core/io/text.h"

typedef struct wf_ply_type {
    const char *name, *sized_name;
    size_t size; /* bytes */
    enum { WF_PLY_SIGNED, WF_PLY_UNSIGNED, WF_PLY_REAL } kind;
} wf_ply_type;

typedef enum wf_ply_use { WF_PLY_X, WF_PLY_Y, WF_PLY_Z, WF_PLY_CORNERS, WF_PLY_UNUSED } wf_ply_use;

typedef struct wf_ply_property {
    const wf_ply_type *type;
    const wf_ply_type *count_type; /* NULL unless it is a list */
    wf_ply_use use;
} wf_ply_property;

typedef struct wf_ply_element {
    const char *name; /* in the header's text */
    long line;
    uint32_t count;
    size_t first_property, property_count;
    enum { WF_PLY_OTHER, WF_PLY_VERTICES, WF_PLY_FACES } kind;
} wf_ply_element;

typedef struct wf_ply_header {
    enum { WF_PLY_UNSTATED, WF_PLY_ASCII, WF_PLY_LITTLE_ENDIAN, WF_PLY_BIG_ENDIAN } encoding;
    WF_ARRAY(wf_ply_element) elements;
    WF_ARRAY(wf_ply_property) properties;
} wf_ply_header;

/** The offset of the first byte of data, or the file's size if no end_header shows in its bytes. */
size_t wf_ply_header_size(const wf_bytes *bytes);

/** Reads up to end_header, and demands one element of vertices and one of faces. *out starts
 *  zeroed; release its arrays, also after a failure. */
wf_status wf_ply_header_read(wf_text *text, wf_ply_header *out, wf_error *err);

#endif
