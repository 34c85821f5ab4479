#include "robots/plan/lanes.h"

static void store(float into[3][WF_LANES], int lane, wf_v3 v)
{
    into[0][lane] = (float)v.x;
    into[1][lane] = (float)v.y;
    into[2][lane] = (float)v.z;
}

void wf_spin_set_make(const wf_rig *rig, size_t tool, wf_spin_set *set)
{
    const wf_tool *const t = &rig->tools[tool];
    *set = (wf_spin_set){
        .count = WF_SPINS, .cyclic = t->spin == WF_SPIN_FREE, .step = 2 * WF_PI / WF_SPINS};
    if (t->spin == WF_SPIN_LIMITED) {
        const double range = t->spin_high - t->spin_low;
        set->count = 1 + (int)wf_min(ceil(range / set->step - 1e-9), WF_SPINS - 1);
        set->first = t->spin_low;
        set->step = set->count > 1 ? range / (set->count - 1) : set->step;
    } else if (t->spin == WF_SPIN_TIED) {
        set->count = 1;
    }
    const wf_frame flange_in_tool = wf_frame_inverse(&t->tcp);
    for (int lane = 0; lane < WF_LANES; lane++) {
        /* Spin is about the tool axis, which is the frame's -z. */
        const wf_frame spun =
            wf_frame_from((wf_v3){0, 0, 0}, wf_quat_about(WF_UP, -(set->first + lane * set->step)));
        const wf_frame flange = wf_frame_chain(&spun, &flange_in_tool);
        store(set->wrist, lane, wf_v3_along(flange.origin, flange.z, -rig->arm.lengths.c4));
        store(set->x, lane, flange.x);
        store(set->y, lane, flange.y);
        store(set->z, lane, flange.z);
    }
}

#define INLINE static inline __attribute__((always_inline))

/* Hastings's polynomial for the arctangent on 0..1, good to 1e-5, and the other octants by
 * symmetry. */
INLINE float angle_of(float y, float x)
{
    const float run = fabsf(x), rise = fabsf(y);
    const float t = wf_lesser(run, rise) / (wf_greater(run, rise) + 1e-30f), s = t * t;
    const float low =
        t *
        (0.9998660f + s * (-0.3302995f + s * (0.1801410f + s * (-0.0851330f + s * 0.0208351f))));
    const float quadrant = rise > run ? (float)(WF_PI / 2) - low : low;
    return copysignf(x < 0 ? (float)WF_PI - quadrant : quadrant, y);
}

typedef struct f3 {
    float x, y, z;
} f3;

INLINE f3 narrowed(wf_v3 v)
{
    return (f3){(float)v.x, (float)v.y, (float)v.z};
}

INLINE float dot(f3 a, f3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

INLINE f3 combine(f3 x, f3 y, f3 z, f3 weights)
{
    return (f3){dot((f3){x.x, y.x, z.x}, weights), dot((f3){x.y, y.y, z.y}, weights),
                dot((f3){x.z, y.z, z.z}, weights)};
}

INLINE f3 lane_of(const float from[3][WF_LANES], int lane)
{
    return (f3){from[0][lane], from[1][lane], from[2][lane]};
}

/* wf_arm_inverse, with sines and cosines carried along so that only the results need an arctangent.
 */
WF_VECTORISED static void solve_lanes(const wf_rig *rig, const wf_spin_set *restrict set,
                                      const wf_frame *pose, int branch, wf_lanes *restrict out)
{
    const wf_arm *const arm = &rig->arm;
    const float a1 = (float)arm->lengths.a1, a2 = (float)arm->lengths.a2,
                c1 = (float)arm->lengths.c1;
    const float c2 = (float)arm->lengths.c2, c3 = (float)arm->lengths.c3,
                forearm = sqrtf(a2 * a2 + c3 * c3);
    const float per_product = 1 / (2 * c2 * forearm), straight = c3 / forearm,
                offset = a2 / forearm, per_c2 = 1 / c2;
    const float facing = branch & WF_BEHIND_BASE ? -1.0f : 1.0f,
                elbow = branch & WF_ELBOW_BEHIND ? -1.0f : 1.0f;
    const float wrist = branch & WF_WRIST_FLIPPED ? -1.0f : 1.0f,
                singular = (float)rig->motion.singularity_margin;
    const f3 x = narrowed(pose->x), y = narrowed(pose->y), z = narrowed(pose->z),
             origin = narrowed(pose->origin);

    /* Each joint as a sine and a cosine, to any scale. Short loops let the processor overlap the
     * lanes, where one long loop would wait on each root and quotient in turn. */
    float sines[WF_AXES][WF_LANES], cosines[WF_AXES][WF_LANES];
    for (int i = 0; i < WF_LANES; i++) {
        const f3 from_tip = combine(x, y, z, lane_of(set->wrist, i));
        const float cx = origin.x + from_tip.x, cy = origin.y + from_tip.y,
                    radius = sqrtf(cx * cx + cy * cy) + 1e-6f;
        const float per_radius = facing / radius;
        sines[0][i] = cy * per_radius;
        cosines[0][i] = cx * per_radius;
        sines[1][i] = facing * radius - a1;
        cosines[1][i] = origin.z + from_tip.z - c1;
        out->margin[i] = radius * per_c2; /* the shoulder is singular with the wrist over axis 1 */
    }
    for (int i = 0; i < WF_LANES; i++) {
        const float reach = sines[1][i], rise = cosines[1][i],
                    squared = reach * reach + rise * rise;
        const float wanted = (squared - c2 * c2 - forearm * forearm) * per_product;
        const float cosine = wf_lesser(wf_greater(wanted, -1), 1),
                    sine = elbow * sqrtf(1 - cosine * cosine);
        const float along = c2 + forearm * cosine, across = forearm * sine,
                    per_squared = 1 / (squared + 1e-6f);
        sines[1][i] = (reach * along - rise * across) * per_squared;
        cosines[1][i] = (rise * along + reach * across) * per_squared;
        sines[2][i] = -(cosine * straight + sine * offset);
        cosines[2][i] = sine * straight - cosine * offset;
        out->margin[i] =
            fabsf(wanted) > 1 ? -fabsf(wanted) : wf_lesser(out->margin[i], fabsf(sine));
    }
    for (int i = 0; i < WF_LANES; i++) {
        /* The upper arm's angle from upright is axis 2 + axis 3 + 90°. */
        const float sin23 = cosines[1][i] * cosines[2][i] - sines[1][i] * sines[2][i];
        const float cos23 = -(sines[1][i] * cosines[2][i] + cosines[1][i] * sines[2][i]),
                    sin1 = sines[0][i], cos1 = cosines[0][i];
        const f3 upper = {cos1 * sin23, sin1 * sin23, cos23},
                 flange = combine(x, y, z, lane_of(set->z, i));
        const f3 upper_in_tool = {dot(x, upper), dot(y, upper), dot(z, upper)};
        const float down = dot(flange, (f3){cos1 * cos23, sin1 * cos23, -sin23}),
                    side = flange.y * cos1 - flange.x * sin1;
        sines[3][i] = wrist * side;
        cosines[3][i] = wrist * down;
        sines[4][i] = wrist * sqrtf(down * down + side * side);
        cosines[4][i] = dot(flange, upper);
        sines[5][i] = wrist * dot(lane_of(set->y, i), upper_in_tool);
        cosines[5][i] = -wrist * dot(lane_of(set->x, i), upper_in_tool);
    }
    for (int j = 0; j < WF_AXES; j++)
        for (int i = 0; i < WF_LANES; i++)
            out->joints[j][i] = angle_of(sines[j][i], cosines[j][i]);
    for (int i = 0; i < WF_LANES; i++)
        out->margin[i] = wf_lesser(out->margin[i], fabsf(out->joints[4][i]) - singular);
    for (int j = 0; j < WF_AXES; j++) {
        const float middle = (float)(arm->low[j] + arm->high[j]) / 2;
        const float room = (float)((arm->high[j] - arm->low[j]) / 2 - rig->motion.limit_margin);
        for (int i = 0; i < WF_LANES; i++)
            out->margin[i] = wf_lesser(
                out->margin[i], wf_greater(room - fabsf(wf_wrap(out->joints[j][i] - middle)), -1));
    }
    for (int i = 0; arm->parallel_bar && i < WF_LANES; i++)
        out->joints[2][i] = wf_wrap(out->joints[2][i] + out->joints[1][i]);
}

void wf_solve_lanes(const wf_rig *rig, const wf_spin_set *set, const wf_frame *pose, int branch,
                    wf_lanes *out)
{
    solve_lanes(rig, set, pose, branch, out);
}
