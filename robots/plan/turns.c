/* Slowing down for a sharp turn of the tool would leave a blob, so the turn starts earlier and ends
 * later instead. An axis that lags behind the wanted one, and one that runs ahead of it, both keep
 * to the rate; so does their mean, which is off by half as much as either. */
#include "robots/plan/stages.h"

static vec3s step_towards(vec3s from, vec3s to, double most)
{
    const wf_v3 a = wf_widen(from), b = wf_widen(to);
    /* A chord is a little shorter than its angle, so this quick test only passes what is safe. */
    if (wf_v3_distance(a, b) <= most - most * most * most / 24 || wf_v3_angle(a, b) <= most)
        return to;
    return wf_narrow(wf_v3_turn_towards(a, b, most));
}

static double allowance(const wf_move *move, double rate)
{
    return rate * wf_move_length(move - 1, move) / move->speed;
}

void wf_spread_turns(wf_move *moves, vec3s *scratch, size_t first, size_t last, double rate)
{
    vec3s *const ahead = scratch;
    ahead[last] = moves[last].axis;
    for (size_t i = last; i > first; i--)
        ahead[i - 1] = step_towards(ahead[i], moves[i - 1].axis, allowance(&moves[i], rate));

    vec3s behind = moves[first].axis;
    for (size_t i = first; i <= last; i++) {
        const double most = i > first ? allowance(&moves[i], rate) : 0;
        behind = step_towards(behind, moves[i].axis, most);
        const vec3s sum = glms_vec3_add(behind, ahead[i]);
        const vec3s mean = glms_vec3_eqv(behind, ahead[i]) || glms_vec3_norm2(sum) < 1e-6f
                               ? behind
                               : glms_vec3_normalize(sum);
        /* On a sphere the mean can be slightly too quick. */
        moves[i].axis = i > first ? step_towards(moves[i - 1].axis, mean, most) : mean;
    }
}
