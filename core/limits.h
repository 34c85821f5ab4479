/* Sizes past which input is refused. docs/limits.md lists them for users. */
#ifndef WF_CORE_LIMITS_H
#define WF_CORE_LIMITS_H

enum {
    WF_MOST_AIRFOIL_BYTES = 16 << 20,
    WF_MOST_AIRFOIL_POINTS = 100000,
    WF_MOST_XML_BYTES = 16 << 20,
    WF_MOST_XML_DEPTH = 64,
    WF_MOST_XML_ELEMENTS = 200000,
    WF_MOST_XML_ATTRIBUTES = 200, /* of one element */
    WF_MOST_MESH_BYTES = 1 << 30,
    WF_MOST_TRIANGLES = 20000000,
    WF_MOST_VERTICES = 3 * WF_MOST_TRIANGLES, /* before welding */
    WF_MOST_FACE_CORNERS = 10000,
    WF_MOST_COORDINATE = 1000000, /* mm from the origin, along each axis */
    WF_MOST_TABLE_BYTES = 1 << 30,
    WF_MOST_TABLE_COLUMNS = 256,
    WF_MOST_CHAIN_JOINTS = 64, /* of a URDF, fixed ones included */
    WF_MOST_LAYERS = 20000,
    WF_MOST_MOVES = 8000000,
};

#endif
