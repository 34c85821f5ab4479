/* Reads a mesh file of any format that Weft knows. docs/meshes.md lists them. */
#ifndef WF_CORE_MESH_READ_H
#define WF_CORE_MESH_READ_H

#include "core/context.h"
#include "core/mesh/mesh.h"

/** Reads at least one triangle. Vertices are welded, so that neighbours share corners, and each is
 *  in use. A closed mesh that is inside out is turned; holes and other flaws stay.
 *
 *  Units:     mm. A 3MF's unit is converted; the numbers of other formats are taken as mm.
 *  Ownership: release *out with wf_mesh_free, also after a failure.
 */
wf_status wf_mesh_read(wf_context *ctx, const char *path, wf_mesh *out);

/** Whether the path has the extension of a mesh format. */
bool wf_mesh_is_named(const char *path);

#endif
