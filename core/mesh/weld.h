/* Joins the vertices of a mesh that stand for one point. */
#ifndef WF_CORE_MESH_WELD_H
#define WF_CORE_MESH_WELD_H

#include "core/mesh/mesh.h"

/** Moves each vertex onto the first that lies within `tolerance` mm of it along every axis, then
 *  drops the triangles that have collapsed and the vertices that none uses. The tolerance is at
 *  least 1e-15 of the mesh's size. False if memory ran out. */
bool wf_mesh_weld(wf_mesh *mesh, double tolerance);

#endif
