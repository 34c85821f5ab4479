/* Reads RAPID and runs it against a replay. docs/simulate.md says what is modelled. */
#ifndef WF_POSTPROC_RAPID_READ_READ_H
#define WF_POSTPROC_RAPID_READ_READ_H

#include "cells/cell.h"
#include "robots/replay/replay.h"

/** Loads a module, or those that a .pgf lists, checks all of their code, and runs main.
 *
 * Results: the moves and outputs go to the started replay, which the caller then finishes. What a
 *          controller would refuse is a syntax fault there; what is not modelled is a warning.
 *          *whole says whether the program ran to its end.
 * Failure: only if a file named by the caller or the .pgf cannot be read as text, the replay
 *          fails, memory runs out or the run is cancelled.
 */
wf_status wf_rapid_run(wf_context *ctx, const char *path, const wf_cell *cell, wf_replay *replay,
                       bool *whole);

#endif
