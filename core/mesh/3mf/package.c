#include "core/mesh/3mf/package.h"

#include <string.h>
#include <zip.h>

#include "core/limits.h"
#include "core/mesh/formats.h"

#define RELATIONSHIPS "_rels/.rels"
#define MODEL_RELATIONSHIP "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"

enum { LONGEST_NAME = 1023 };

bool wf_3mf_is_certain(const wf_bytes *bytes)
{
    return strncmp(bytes->at, "PK\3\4", 4) == 0;
}

static wf_status cannot_unpack(const wf_package *package, zip_error_t *error)
{
    if (zip_error_code_zip(error) == ZIP_ER_MEMORY)
        return WF_OUT_OF_MEMORY(&package->ctx->error);
    return WF_FAIL(&package->ctx->error, WF_ERR_INPUT, WF_IN_FILE(package->file),
                   "cannot unpack the 3MF: %s" WF_MESH_DAMAGED, zip_error_strerror(error));
}

wf_status wf_package_open(wf_context *ctx, const char *file, const wf_bytes *bytes, wf_package *out)
{
    *out = (wf_package){.ctx = ctx, .file = file};
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *const source = zip_source_buffer_create(bytes->at, bytes->size, 0, &error);
    out->zip = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
    const wf_status status = out->zip ? WF_OK : cannot_unpack(out, &error);
    if (!out->zip)
        zip_source_free(source);
    zip_error_fini(&error);
    WF_TRY(status);
    if (zip_get_num_entries(out->zip, 0) > WF_MOST_3MF_PARTS)
        return WF_FAIL(&ctx->error, WF_ERR_TOO_LARGE, WF_IN_FILE(file),
                       "the archive holds more than %d files, which is the limit" WF_HINT
                       "export only the objects to be printed",
                       WF_MOST_3MF_PARTS);
    return WF_OK;
}

void wf_package_close(wf_package *package)
{
    if (package->zip)
        zip_discard(package->zip);
    package->zip = NULL;
}

bool wf_package_find(const wf_package *package, const char *name, size_t length, uint32_t *part)
{
    if (length > LONGEST_NAME)
        return false;
    char copy[LONGEST_NAME + 1];
    memcpy(copy, name, length);
    copy[length] = '\0';
    const char *const relative = copy + (*copy == '/');
    zip_int64_t index = zip_name_locate(package->zip, relative, 0); /* hashed, unlike the next */
    if (index < 0)
        index = zip_name_locate(package->zip, relative, ZIP_FL_NOCASE);
    *part = (uint32_t)index;
    return index >= 0;
}

wf_status wf_package_follow(const wf_package *package, const wf_xml_tag *tag, wf_xml_attribute name,
                            uint32_t *part)
{
    const char *const text = name.value ? name.value : "";
    const size_t length = name.value ? (size_t)(name.end - name.value) : 0;
    if (wf_package_find(package, text, length, part))
        return WF_OK;
    return WF_FAIL(&package->ctx->error, WF_ERR_INPUT, tag->place,
                   "the archive has no part '%.*s'" WF_MESH_DAMAGED,
                   length < 200 ? (int)length : 200, text);
}

wf_status wf_package_blame(const wf_package *package, uint32_t part, long line)
{
    const wf_error was = package->ctx->error;
    if (was.code == WF_ERR_MEMORY)
        return WF_ERR_MEMORY;
    const char *const name = zip_get_name(package->zip, part, 0);
    /* A precision of 0 prints nothing for an unknown line. */
    return WF_FAIL(&package->ctx->error, was.code, WF_IN_FILE(package->file),
                   "%.200s%s%.0ld: %s" WF_HINT "%s", name ? name : "a part", line ? ":" : "", line,
                   was.cause, was.hint);
}

static wf_status check_size(const wf_package *package, uint64_t more)
{
    if (more <= WF_MOST_3MF_BYTES - package->unpacked)
        return WF_OK;
    return WF_FAIL(&package->ctx->error, WF_ERR_TOO_LARGE, WF_IN_FILE(package->file),
                   "the 3MF unpacks to more than %d MB, which is the limit" WF_HINT
                   "export it with a coarser tolerance",
                   WF_MOST_3MF_BYTES >> 20);
}

typedef struct open_part {
    wf_package *package;
    zip_file_t *file;
} open_part;

/* libzip compares the checksum on reaching the end, as the XML reader always does. */
static wf_status unpack(void *source, char *to, size_t room, size_t *got)
{
    const open_part *const part = source;
    const zip_int64_t size = zip_fread(part->file, to, room);
    if (size < 0)
        return cannot_unpack(part->package, zip_file_get_error(part->file));
    *got = (size_t)size;
    WF_TRY(check_size(part->package, *got)); /* the stated size may be false */
    part->package->unpacked += *got;
    return WF_OK;
}

static wf_status stream(wf_package *package, uint32_t part, const wf_xml_handler *handler)
{
    zip_stat_t stated;
    if (zip_stat_index(package->zip, part, 0, &stated) != 0)
        return cannot_unpack(package, zip_get_error(package->zip));
    WF_TRY(check_size(package, stated.size));
    open_part source = {package, zip_fopen_index(package->zip, part, 0)};
    if (!source.file)
        return cannot_unpack(package, zip_get_error(package->zip));
    const wf_status status =
        wf_xml_stream(package->file, unpack, &source, handler, &package->ctx->error);
    (void)zip_fclose(source.file);
    return status;
}

wf_status wf_package_stream(wf_package *package, uint32_t part, const wf_xml_handler *handler)
{
    return stream(package, part, handler) == WF_OK
               ? WF_OK
               : wf_package_blame(package, part, package->ctx->error.line);
}

typedef struct root_search {
    const wf_package *package;
    uint32_t part;
    size_t found;
} root_search;

static wf_status on_relationship(void *user, const wf_xml_tag *tag)
{
    root_search *const search = user;
    if (strcmp(tag->name, "Relationship") != 0 ||
        !wf_xml_equals(wf_xml_find(tag, "", "Type"), MODEL_RELATIONSHIP) || search->found++)
        return WF_OK;
    return wf_package_follow(search->package, tag, wf_xml_find(tag, "", "Target"), &search->part);
}

wf_status wf_package_root(wf_package *package, uint32_t *part)
{
    root_search search = {.package = package};
    uint32_t list;
    if (wf_package_find(package, RELATIONSHIPS, strlen(RELATIONSHIPS), &list))
        WF_TRY(
            wf_package_stream(package, list, &(wf_xml_handler){on_relationship, .user = &search}));
    *part = search.part;
    if (search.found != 1)
        return WF_FAIL(&package->ctx->error, WF_ERR_INPUT, WF_IN_FILE(package->file),
                       "the archive names %zu 3D models in " RELATIONSHIPS
                       ", and a 3MF names one" WF_HINT
                       "export the part as 3MF again; if this is a plain ZIP, unpack it",
                       search.found);
    return WF_OK;
}
