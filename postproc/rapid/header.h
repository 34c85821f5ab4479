/* What can be read back from the comments that head one of Weft's own programs. */
#ifndef WF_POSTPROC_RAPID_HEADER_H
#define WF_POSTPROC_RAPID_HEADER_H

#include <stdbool.h>

/** The words round the bead's size, shared by the writer and the reader. */
#define WF_BEAD_IS "Bead "
#define WF_BEAD_WIDE " mm wide and "

/** Whether the file's first lines hold this text. */
bool wf_rapid_header_holds(const char *path, const char *text);

/** Sets the nominal bead in mm, if the header states one that is in range. */
void wf_rapid_header_bead(const char *path, double *width, double *height);

#endif
