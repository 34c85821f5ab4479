/* Each strategy's way from a request to its slicer. */
#include "job/commands.h"
#include "slicing/airfoil/airfoil.h"

static wf_status make_airfoil(wf_context *ctx, const wf_request *request, const wf_process *process,
                              wf_part *part)
{
    wf_airfoil wing;
    WF_TRY(wf_options_read(WF_AIRFOIL_OPTIONS, request->settings.at, request->settings.count,
                           WF_NOWHERE, &wing, &ctx->error));
    wf_outline outline;
    wf_status status = wf_outline_load(ctx, &request->input, &outline);
    if (status == WF_OK)
        status = wf_airfoil_slice(ctx, &outline, &wing, process, part);
    wf_outline_free(&outline);
    return status;
}

const wf_strategy WF_AIRFOIL_STRATEGY = {make_airfoil};
