#include "core/mesh/mesh.h"

void wf_mesh_free(wf_mesh *mesh)
{
    WF_RELEASE(mesh->vertices);
    WF_RELEASE(mesh->triangles);
}
