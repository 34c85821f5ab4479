/* Picks the one airfoil out of a file's rows, in the order that the file lists it. */
#ifndef WF_SLICING_AIRFOIL_LISTING_H
#define WF_SLICING_AIRFOIL_LISTING_H

#include "core/geometry/polygon.h"
#include "slicing/airfoil/rows.h"

typedef struct wf_listing {
    wf_points points;
    double counts[2]; /* of each side, as a Lednicer header states them */
    long counts_line; /* 0 if there is no such header */
    long last_line;
} wf_listing;

/** Release out->points with WF_RELEASE, also after a failure. */
wf_status wf_listing_pick(wf_context *ctx, const char *file, const wf_rows *rows, wf_listing *out);

#endif
