#include "robots/collision/world.h"

#include <stdio.h>

#include "robots/collision/parts.h"

static const char *const LINK_NAMES[WF_LINKS] = {"arm's base", "lower arm", "upper arm", "wrist"};

bool wf_world_make(const wf_rig *rig, double bead, wf_world *world)
{
    *world = (wf_world){.rig = rig, .base_in_part = WF_IDENTITY};
    for (size_t t = 0; t < rig->tool_count; t++)
        if (!wf_head_make(rig, t, bead, &world->arena, &world->heads[t]))
            return false;
    return wf_scenery_make(rig->fixtures.at, rig->fixtures.count, NULL, &world->cell);
}

bool wf_world_set_print(wf_world *world, const wf_toolpath *path, const wf_body *substrate,
                        const wf_frame *part_in_base)
{
    wf_scenery_free(&world->print);
    world->base_in_part = wf_frame_inverse(part_in_base);
    return wf_scenery_make(substrate, substrate != NULL, path, &world->print);
}

void wf_world_free(wf_world *world)
{
    for (size_t t = 0; t < WF_MOST_TOOLS; t++)
        WF_RELEASE(world->heads[t]);
    wf_scenery_free(&world->cell);
    wf_scenery_free(&world->print);
    wf_arena_free(&world->arena);
}

/* A link as a capsule in the base frame. The upper arm stops `short_by` radii before the wrist. */
static wf_convex link_solid(const wf_rig *rig, const wf_arm_pose *pose, int link, double short_by)
{
    const double radius = rig->link_radii[link];
    const wf_arm_lengths *const l = &rig->arm.lengths;
    switch (link) {
    case WF_LINK_BASE:
        return wf_capsule((wf_v3){0, 0, 0}, (wf_v3){0, 0, wf_max(l->c1 - radius / 2, 0)}, radius);
    case WF_LINK_LOWER:
        return wf_capsule(pose->shoulder, pose->elbow, radius);
    case WF_LINK_UPPER:
        return wf_capsule(
            pose->forearm,
            wf_v3_mix(pose->wrist, pose->forearm, wf_min(short_by * radius / l->c3, 1)), radius);
    default:
        return wf_capsule(pose->wrist,
                          wf_v3_along(pose->wrist, pose->flange.z, wf_max(l->c4 - radius, 0)),
                          radius);
    }
}

/* `in_part` is the same sweep in the part's frame. */
static bool meets_scenery(const wf_world *world, const wf_sweep *sweep, const wf_sweep *in_part,
                          size_t now, wf_contact *contact)
{
    return wf_scenery_meets(&world->print, in_part, now, contact) ||
           wf_scenery_meets(&world->cell, sweep, now, contact);
}

static double distance_to_link(wf_v3 point, const wf_convex *link)
{
    const wf_v3 line = wf_v3_sub(link->b, link->a), offset = wf_v3_sub(point, link->a);
    const double share = wf_clamp(wf_v3_dot(offset, line) / (wf_v3_dot(line, line) + 1e-9), 0, 1);
    return wf_v3_length(wf_v3_along(offset, line, -share)) - link->radius[0];
}

/* Links are far larger than a step, so they are tested where each step ends. */
static bool meets_links(const wf_sweep *sweep, const wf_convex *links, int count,
                        wf_contact *contact)
{
    const wf_convex *const solid = sweep->solid;
    const wf_v3 middle = wf_frame_point(&sweep->to, wf_v3_mix(solid->a, solid->b, 0.5));
    const double size =
        wf_v3_distance(solid->a, solid->b) / 2 + wf_max(solid->radius[0], solid->radius[1]);
    for (int link = 0; link < count; link++)
        if (distance_to_link(middle, &links[link]) < size && wf_sweep_meets(sweep, &links[link])) {
            contact->obstacle = LINK_NAMES[link];
            contact->layer = -1;
            return true;
        }
    return false;
}

bool wf_world_collides(const wf_world *world, const wf_arm_pose *from, const wf_arm_pose *to,
                       size_t tool, size_t now, wf_contact *contact)
{
    /* The wrist is forked, so the head may come nearer to the upper arm's end than a capsule
     * allows. */
    wf_convex links[WF_LINKS];
    for (int link = 0; link < WF_LINKS; link++)
        links[link] = link_solid(world->rig, to, link, 3);

    wf_sweep sweep = {NULL, from->flange, to->flange};
    wf_sweep in_part = {NULL, wf_frame_chain(&world->base_in_part, &from->flange),
                        wf_frame_chain(&world->base_in_part, &to->flange)};
    const wf_head *const head = &world->heads[tool];
    for (size_t i = 0; i < head->count; i++) {
        sweep.solid = in_part.solid = &head->at[i].solid;
        contact->moving = head->at[i].name;
        if (meets_scenery(world, &sweep, &in_part, now, contact) ||
            meets_links(&sweep, links, WF_LINK_WRIST, contact))
            return true;
    }

    sweep.is_still = in_part.is_still = true;
    sweep.to = WF_IDENTITY;
    in_part.to = world->base_in_part;
    for (int link = WF_LINK_WRIST; link > WF_LINK_BASE; link--) {
        const wf_convex solid = link_solid(world->rig, to, link, 1);
        sweep.solid = in_part.solid = &solid;
        contact->moving = LINK_NAMES[link];
        /* Neighbouring links always touch. */
        if (meets_scenery(world, &sweep, &in_part, now, contact) ||
            meets_links(&sweep, links, link - 1, contact))
            return true;
    }
    return false;
}

wf_contact_text wf_contact_describe(const wf_contact *contact)
{
    wf_contact_text made;
    const int used = snprintf(made.text, sizeof made.text, "the %.80s would collide with the %.80s",
                              contact->moving, contact->obstacle);
    if (contact->layer >= 0)
        (void)snprintf(made.text + used, sizeof made.text - (size_t)used, " of layer %ld",
                       contact->layer);
    return made;
}
