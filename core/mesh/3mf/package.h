/* The ZIP archive of a 3MF. Its files are called parts, and go by their index in it. */
#ifndef WF_CORE_MESH_3MF_PACKAGE_H
#define WF_CORE_MESH_3MF_PACKAGE_H

#include <stdint.h>

#include "core/io/xml_stream.h"

typedef struct wf_package {
    wf_context *ctx;
    const char *file;
    struct zip *zip;
    size_t unpacked; /* bytes so far */
} wf_package;

/** Borrows the bytes. Close the package also after a failure. */
wf_status wf_package_open(wf_context *ctx, const char *file, const wf_bytes *bytes,
                          wf_package *out);
void wf_package_close(wf_package *package);

/** Ignores case and a leading slash. False if there is no such part. */
bool wf_package_find(const wf_package *package, const char *name, size_t length, uint32_t *part);

/** Finds the part that an attribute of the tag names, or fails. */
wf_status wf_package_follow(const wf_package *package, const wf_xml_tag *tag, wf_xml_attribute name,
                            uint32_t *part);

/** The part that the archive's relationships name as its 3D model. */
wf_status wf_package_root(wf_package *package, uint32_t *part);

/** Unpacks a part into the handler. An error, the handler's too, then names archive and part. */
wf_status wf_package_stream(wf_package *package, uint32_t part, const wf_xml_handler *handler);

/** Rewrites the context's error as one at that line of a part, and returns its code. */
wf_status wf_package_blame(const wf_package *package, uint32_t part, long line);

#endif
