/* A course is a curved layer's line in the section. Laying it sweeps it along the span. */
#ifndef WF_SLICING_AIRFOIL_COURSE_H
#define WF_SLICING_AIRFOIL_COURSE_H

#include "core/toolpath/pen.h"

typedef struct wf_course_point {
    wf_v2 tip, normal; /* in the section: x along the chord, y up */
    double height;     /* of the bead */
    double distance;   /* along the course from its start */
    double area;       /* of the section that it has filled so far */
} wf_course_point;

/** A zeroed course is empty. */
typedef WF_ARRAY(wf_course_point) wf_course;

typedef enum wf_pass_way { WF_ALONG_CHORD, WF_ALONG_SPAN } wf_pass_way;

/** Appends a point and works out its distance and area. False if memory ran out. */
bool wf_course_add(wf_course *course, wf_v2 tip, wf_v2 normal, double height);

static inline double wf_course_length(const wf_course *course)
{
    return course->count ? WF_LAST(*course).distance : 0;
}

/** Fills the course, which has some length, from y = 0 to `span` with one zigzag that starts at the
 *  corner nearest to the pen. The bead's width is adjusted so that a whole number of passes fits.
 */
void wf_course_lay(const wf_course *course, wf_pass_way way, double span, wf_pen *pen);

#endif
